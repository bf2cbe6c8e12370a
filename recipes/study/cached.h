/* A part of mill_test_reduce: the reduction of a recording, from the study's cache if it is there, and else
 * into it. A failure is never kept. */
#ifndef MILL_RECIPES_STUDY_CACHED_H
#define MILL_RECIPES_STUDY_CACHED_H

#include "recipes/study/reduction.h"

/* Both need the file's checksum in the reduction. */
MILL_CHECKED enum mill_status mill_cached_forces(const struct mill_test_inputs *inputs,
                                                 struct mill_test_reduction *reduction,
                                                 struct mill_error *err);
MILL_CHECKED enum mill_status mill_cached_power(const struct mill_test_inputs *inputs,
                                                struct mill_test_reduction *reduction, const char *path,
                                                struct mill_error *err);

#endif
