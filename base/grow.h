/* Arrays that grow by one item at a time. */
#ifndef MILL_BASE_GROW_H
#define MILL_BASE_GROW_H

#include <stddef.h>

#include "base/error.h"

/* Gives `items`, perhaps moved, with room for one more than `count`. Gives NULL if there is no memory, and
 * then leaves `items` and `*capacity` as they were. */
MILL_CHECKED void *mill_grow(void *items, size_t count, size_t *capacity, size_t item_bytes);

#endif
