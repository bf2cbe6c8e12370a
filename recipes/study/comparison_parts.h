/* The parts of mill_test_compare, in their order. */
#ifndef MILL_RECIPES_STUDY_COMPARISON_PARTS_H
#define MILL_RECIPES_STUDY_COMPARISON_PARTS_H

#include "recipes/study/comparison.h"

/* Records a failure of the comparison. If the reduction has failed already, it becomes a note. */
void mill_comparison_fail(const struct mill_comparison_sources *sources,
                          struct mill_test_comparison *comparison, const struct mill_error *cause);
bool mill_comparison_has_failed(const struct mill_comparison_sources *sources,
                                const struct mill_test_comparison *comparison);
bool mill_comparison_is_trusted(const struct mill_comparison_sources *sources,
                                const struct mill_test_comparison *comparison);

void mill_compare_forces(const struct mill_comparison_sources *sources,
                         struct mill_test_comparison *comparison);

/* Each place that has a measurement. A test with no measurement at all gets the places that its path marks.
 */
void mill_compare_surfaces(const struct mill_comparison_sources *sources,
                           struct mill_test_comparison *comparison);
void mill_compare_power(const struct mill_comparison_sources *sources,
                        struct mill_test_comparison *comparison);

#endif
