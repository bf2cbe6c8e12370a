/* Remembers costly results in the run's context, since a sweep asks for the same geometry again and again.
 *
 * A key is the bytes of the whole struct that a result follows from, so no member can be forgotten. The
 * struct must hold no pointer. Padding that differs costs a second computation, and never gives a wrong
 * result. */
#ifndef MILL_BASE_MEMO_H
#define MILL_BASE_MEMO_H

#include <stdbool.h>
#include <stddef.h>

struct mill_memo_key {
    const char *purpose; /* A literal that names the computation. */
    const void *bytes;
    size_t size;
};

bool mill_memo_find(struct mill_memo_key key, void *value, size_t value_size);
void mill_memo_keep(struct mill_memo_key key, const void *value, size_t value_size);

#endif
