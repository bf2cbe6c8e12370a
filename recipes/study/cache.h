/* A study's cache, in its report's folder. */
#ifndef MILL_RECIPES_STUDY_CACHE_H
#define MILL_RECIPES_STUDY_CACHE_H

#include "recipes/study/study.h"

MILL_CHECKED enum mill_status mill_study_use_cache(struct mill_study *study, const char *folder,
                                                   struct mill_error *err);

/* Of recordings. Those that could not be saved are among the reduced. */
struct mill_cache_use {
    size_t reduced, reused, unsaved;
};

struct mill_cache_use mill_study_cache_use(const struct mill_study *study);

/* Leaves only what the whole study has just used. */
void mill_study_prune_cache(const struct mill_study *study);

#endif
