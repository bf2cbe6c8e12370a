/* SPG and PI of a set of tests: the indices, repeats pooled, agreement of the two rankings, and the best. */
#ifndef MILL_ANALYZE_COMPARE_RANKING_H
#define MILL_ANALYZE_COMPARE_RANKING_H

#include "formats/study/conditions.h"

/* Each of `entries` has id, group, and in `measured` and `predicted` those of mrr_mm3_s, power_w,
 * in_cut_power_w, max_force_n, ra_um and waviness_um that are known, and in `unpredicted` the reasons.
 * `flags` give the basis, the reference and the limits. */
MILL_CHECKED enum mill_status mill_indices_put(json_t *out, json_t *entries,
                                               const struct mill_conditions *flags, struct mill_notes *notes,
                                               struct mill_error *err);

#endif
