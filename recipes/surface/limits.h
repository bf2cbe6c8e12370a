/* The traces of one surface, judged together against the limits of the keys. */
#ifndef MILL_RECIPES_SURFACE_LIMITS_H
#define MILL_RECIPES_SURFACE_LIMITS_H

#include "formats/study/conditions.h"

/* Ra and Rz of each trace; NaN where it has none. */
struct mill_roughness_values {
    double *ra_um, *rz_um;
    size_t count;
};

/* Adds `limits` to `out`, and `over_limit` to each of `rows`. It adds nothing without a limit. True if there
 * is a limit, and every limit passes. */
bool mill_limits_judge(struct mill_roughness_values values, const struct mill_conditions *settings,
                       json_t *rows, json_t *out, struct mill_notes *notes);

#endif
