/* Remembers costly results by the numbers that they follow from, since a sweep asks for the same geometry
 * again and again. Any thread may use it. */
#ifndef MILL_BASE_MEMO_H
#define MILL_BASE_MEMO_H

#include <stdbool.h>
#include <stddef.h>

enum { MILL_MEMO_KEY = 24, MILL_MEMO_SLOTS = 2048 };

struct mill_memo_key {
    double of[MILL_MEMO_KEY];
};

/* Keep it static, with only its size set. */
struct mill_memo {
    size_t value_size;
    struct mill_memo_key *slots[MILL_MEMO_SLOTS]; /* each is followed by its value */
};

bool mill_memo_find(const struct mill_memo *memo, const struct mill_memo_key *key, void *value);
void mill_memo_keep(struct mill_memo *memo, const struct mill_memo_key *key, const void *value);

#endif
