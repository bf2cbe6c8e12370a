/* The reductions of a test's recordings, from its cache if they are there, and else into it. A failure is
 * never kept. */
#ifndef MILL_RECIPES_STUDY_CACHED_H
#define MILL_RECIPES_STUDY_CACHED_H

#include "recipes/study/test.h"

/* Both need the file's checksum in the test. */
MILL_CHECKED enum mill_status mill_test_measure_forces(struct mill_test *test, struct mill_error *err);
MILL_CHECKED enum mill_status mill_test_measure_power(struct mill_test *test, const char *path,
                                                      struct mill_error *err);

#endif
