/* A part of mill_test_reduce: the measured power of a test. */
#ifndef MILL_RECIPES_STUDY_POWER_REDUCTION_H
#define MILL_RECIPES_STUDY_POWER_REDUCTION_H

#include "recipes/study/reduction.h"

/* The forces must be reduced first. */
MILL_CHECKED enum mill_status mill_reduce_power(const struct mill_test_inputs *inputs,
                                                struct mill_test_reduction *reduction,
                                                struct mill_error *err);

#endif
