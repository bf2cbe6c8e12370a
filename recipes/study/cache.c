#include "recipes/study/cache.h"

enum mill_status mill_study_use_cache(struct mill_study *study, const char *folder, struct mill_error *err)
{
    char path[MILL_PATH_MAX];
    mill_format(path, sizeof path, "%s/cache", folder);

    MILL_TRY(mill_cache_open(&study->cache, path, err));
    study->settings.cache = &study->cache;
    return MILL_OK;
}

static void count_use(struct mill_cache_use *use, const struct mill_cache_mark *mark)
{
    use->reduced += *mark->name && !mark->is_reused;
    use->reused += mark->is_reused;
    use->unsaved += mark->is_unsaved;
}

struct mill_cache_use mill_study_cache_use(const struct mill_study *study)
{
    struct mill_cache_use use = { 0 };
    for (size_t i = 0; i < study->count; i++) {
        count_use(&use, &study->tests[i].reduction.force.cached);
        count_use(&use, &study->tests[i].reduction.power.cached);
    }
    return use;
}

void mill_study_prune_cache(const struct mill_study *study)
{
    json_t *kept = json_object();
    for (size_t i = 0; i < study->count; i++) {
        mill_put(kept, study->tests[i].reduction.force.cached.name, NULL);
        mill_put(kept, study->tests[i].reduction.power.cached.name, NULL);
        for (size_t signal = 0; signal < MILL_SIGNALS; signal++)
            mill_put(kept, study->tests[i].superseded[signal].name, NULL);
    }
    mill_cache_prune(&study->cache, kept);
    json_decref(kept);
}
