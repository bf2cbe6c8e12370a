#include "base/memo.h"

#include <pthread.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* A key may be in any of this many slots from its first. */
enum { WAYS = 4 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

/* By their bits, so that a NaN equals itself. */
static uint64_t bits_of(const struct mill_memo_key *key, size_t index)
{
    uint64_t bits = 0;
    memcpy(&bits, &key->of[index], sizeof bits);
    return bits;
}

static bool are_equal(const struct mill_memo_key *first, const struct mill_memo_key *second)
{
    size_t same = 0;
    while (same < MILL_MEMO_KEY && bits_of(first, same) == bits_of(second, same))
        same++;
    return same == MILL_MEMO_KEY;
}

/* The slot that holds the key, or else an empty one, or else one to give up. */
static size_t slot_of(const struct mill_memo *memo, const struct mill_memo_key *key)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < MILL_MEMO_KEY; i++)
        hash = (hash ^ hash >> 32 ^ bits_of(key, i)) * UINT64_C(0x9E3779B97F4A7C15);
    size_t slot = (size_t)(hash >> 32) % MILL_MEMO_SLOTS;
    for (int way = 1; way < WAYS && memo->slots[slot] && !are_equal(memo->slots[slot], key); way++)
        slot = (slot + 1) % MILL_MEMO_SLOTS;
    return slot;
}

bool mill_memo_find(const struct mill_memo *memo, const struct mill_memo_key *key, void *value)
{
    pthread_mutex_lock(&lock);
    const struct mill_memo_key *kept = memo->slots[slot_of(memo, key)];
    bool is_there = kept && are_equal(kept, key);
    if (is_there)
        memcpy(value, kept + 1, memo->value_size);
    pthread_mutex_unlock(&lock);
    return is_there;
}

void mill_memo_keep(struct mill_memo *memo, const struct mill_memo_key *key, const void *value)
{
    pthread_mutex_lock(&lock);
    struct mill_memo_key **slot = &memo->slots[slot_of(memo, key)];
    *slot = *slot ? *slot : malloc(sizeof *key + memo->value_size);
    if (*slot) {
        **slot = *key;
        memcpy(*slot + 1, value, memo->value_size);
    }
    pthread_mutex_unlock(&lock);
}
