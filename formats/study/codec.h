/* Plain values as bytes that mean the same on every machine: each is eight bytes, lowest first, and a number
 * is IEEE 754. One list of calls both writes and reads a struct, so the two cannot disagree. */
#ifndef MILL_FORMATS_STUDY_CODEC_H
#define MILL_FORMATS_STUDY_CODEC_H

#include <stdint.h>

#include "base/notes.h"
#include "base/text.h"

/* Start from { 0 } to write. After a failure, reading gives zeros, so check `bytes.failed` once, at the end.
 */
struct mill_codec {
    struct mill_text bytes;
    bool is_reading;
    size_t taken;
};

void mill_code_whole(struct mill_codec *codec, uint64_t *value);
void mill_code_flag(struct mill_codec *codec, bool *value);
void mill_code_number(struct mill_codec *codec, double *value);
void mill_code_numbers(struct mill_codec *codec, double *values, size_t count);
void mill_code_floats(struct mill_codec *codec, float *values, size_t count);

/* A count or an enum. Returns `value`, or what it reads, and fails above `highest`. */
size_t mill_code_count(struct mill_codec *codec, size_t value, size_t highest);

/* A string in an array of `size` bytes. */
void mill_code_text(struct mill_codec *codec, char *text, size_t size);
void mill_code_notes(struct mill_codec *codec, struct mill_notes *notes);

/* Codes an array's length, and returns the array. When reading, that is a new one of zeros, which the caller
 * frees. The caller then codes each element. */
void *mill_code_array(struct mill_codec *codec, void *array, size_t *count, size_t element_size);

#endif
