#include "recipes/study/cache.h"

enum mill_status mill_study_use_cache(struct mill_study *study, const char *folder, struct mill_error *err)
{
    char path[MILL_PATH_MAX];
    mill_format(path, sizeof path, "%s/cache", folder);

    MILL_TRY(mill_cache_open(&study->cache, path, err));
    for (size_t i = 0; i < study->count; i++)
        study->tests[i].cache = &study->cache;
    return MILL_OK;
}

struct mill_cache_use mill_study_cache_use(const struct mill_study *study)
{
    struct mill_cache_use use = { 0 };
    for (size_t i = 0; i < study->count * MILL_REDUCTIONS; i++) {
        const struct mill_reduction *reduction =
            &study->tests[i / MILL_REDUCTIONS].reductions[i % MILL_REDUCTIONS];
        use.reduced += *reduction->name && !reduction->is_reused;
        use.reused += reduction->is_reused;
        use.unsaved += reduction->is_unsaved;
    }
    return use;
}

void mill_study_prune_cache(const struct mill_study *study)
{
    json_t *kept = json_object();
    for (size_t i = 0; i < study->count * MILL_REDUCTIONS; i++)
        mill_put(kept, study->tests[i / MILL_REDUCTIONS].reductions[i % MILL_REDUCTIONS].name, NULL);
    mill_cache_prune(&study->cache, kept);
    json_decref(kept);
}
