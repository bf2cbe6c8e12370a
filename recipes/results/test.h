/* A test's entry of results.json. */
#ifndef MILL_RECIPES_RESULTS_TEST_H
#define MILL_RECIPES_RESULTS_TEST_H

#include "recipes/study/test.h"

void mill_test_put(json_t *object, const struct mill_test *test);

#endif
