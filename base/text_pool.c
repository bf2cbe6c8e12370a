#include "base/text_pool.h"

#include <stdlib.h>
#include <string.h>

#include "base/context.h"
#include "base/grow.h"

const char *mill_text_pool_keep(struct mill_text_pool *pool, const char *text)
{
    if (!*text)
        return "";
    char **grown = mill_grow(pool->texts, pool->count, &pool->capacity, sizeof *grown);
    if (grown)
        pool->texts = grown;
    char *copy = grown ? strdup(text) : NULL;
    if (!copy) {
        mill_context_note_no_memory();
        return "";
    }
    pool->texts[pool->count++] = copy;
    return copy;
}

void mill_text_pool_free(struct mill_text_pool *pool)
{
    for (size_t i = 0; i < pool->count; i++)
        free(pool->texts[i]);
    free(pool->texts);
    *pool = (struct mill_text_pool){ 0 };
}
