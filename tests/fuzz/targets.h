/* Every parser of our own, as a function of some bytes. */
#ifndef MILL_TESTS_FUZZ_TARGETS_H
#define MILL_TESTS_FUZZ_TARGETS_H

#include <stdint.h>

#include "formats/json/result.h"

struct fuzz_input {
    const char *path; /* of a file that holds the bytes */
    const uint8_t *bytes;
    size_t size;
    const char *formats;
    struct mill_notes *notes;
};

struct fuzz_target {
    const char *name, *file_name;
    const char *formats; /* the readers of recordings that it is about */
    void (*run)(const struct fuzz_input *input);
};

extern const struct fuzz_target fuzz_targets[]; /* they end with one of NULLs */

void fuzz_devices(const struct fuzz_input *input);

#endif
