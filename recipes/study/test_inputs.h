/* Rows of a sheet that name one file, and leave it to their order which cut of it each is. */
#ifndef MILL_RECIPES_STUDY_TEST_INPUTS_H
#define MILL_RECIPES_STUDY_TEST_INPUTS_H

#include "recipes/study/test.h"

/* Sets each test's `shares`. */
MILL_CHECKED enum mill_status mill_tests_share_files(struct mill_test *tests, size_t count,
                                                     struct mill_error *err);

#endif
