#include "base/grow.h"

#include <stdlib.h>

enum { FIRST_CAPACITY = 8 };

void *mill_grow(void *items, size_t count, size_t *capacity, size_t item_bytes)
{
    if (count < *capacity)
        return items;
    size_t larger = 2 * *capacity + FIRST_CAPACITY;
    void *grown = realloc(items, larger * item_bytes);
    if (grown)
        *capacity = larger;
    return grown;
}
