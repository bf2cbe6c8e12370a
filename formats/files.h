/* Paths, folders, checksums, and results that appear whole or not at all. */
#ifndef MILL_FORMATS_FILES_H
#define MILL_FORMATS_FILES_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "formats/text.h"

enum { MILL_PATH_MAX = 4096, MILL_SHA256_TEXT = 65 };

/* Opens a regular file for reading. Anything else is refused, since input is read more than once. */
MILL_CHECKED enum mill_status mill_file_open(const char *path, FILE **out, struct mill_error *err);
MILL_CHECKED enum mill_status mill_file_read(const char *path, struct mill_text *out, struct mill_error *err);
MILL_CHECKED enum mill_status mill_file_sha256(const char *path, char hex[MILL_SHA256_TEXT],
                                               struct mill_error *err);
/* A file with no name in $TMPDIR or /tmp, which goes when it is closed. NULL on failure. */
FILE *mill_file_scratch(void);

uint64_t mill_file_size(FILE *file);
bool mill_file_exists(const char *path);
bool mill_same_file(const char *first, const char *second);

/* Makes the folder and those above it. */
MILL_CHECKED enum mill_status mill_folder_make(const char *path, struct mill_error *err);

/* The part after the last slash. */
const char *mill_path_name(const char *path);

/* Where `name` is when it is written in the file `origin`: relative to that file, and as Windows would read
 * it. The case of a .wav counts, since it may be yet to be recorded. */
void mill_path_beside(const char *origin, const char *name, char out[MILL_PATH_MAX]);

/* A new hidden name in the folder of `path`, to write to before mill_file_publish. */
void mill_path_temporary(const char *path, char out[MILL_PATH_MAX]);

/* Renames a finished temporary file, or removes it on failure. Without `replace`, an existing file stays. */
MILL_CHECKED enum mill_status mill_file_publish(const char *temporary, const char *path, bool replace,
                                                struct mill_error *err);

/* Writes and publishes the text, replacing what was there. */
MILL_CHECKED enum mill_status mill_file_write(const char *path, const struct mill_text *text,
                                              struct mill_error *err);

/* Sets the message for a failed write from errno. */
void mill_file_explain_write(const char *path, struct mill_error *err);
#define MILL_FAIL_WRITE(err, path) (mill_file_explain_write(path, err), MILL_EIO)

#endif
