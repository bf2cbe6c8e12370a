/* Copies of strings that are all freed together. */
#ifndef MILL_BASE_TEXT_POOL_H
#define MILL_BASE_TEXT_POOL_H

#include <stddef.h>

/* Start from { 0 }. */
struct mill_text_pool {
    char **texts;
    size_t count, capacity;
};

/* If memory runs out, it gives "" and the run fails. */
const char *mill_text_pool_keep(struct mill_text_pool *pool, const char *text);
void mill_text_pool_free(struct mill_text_pool *pool);

#endif
