/* The material ratio curve, and what is read from it: Rmr, and the Rk family of ISO 13565-2. */
#ifndef MILL_ANALYZE_SURFACE_MATERIAL_RATIO_H
#define MILL_ANALYZE_SURFACE_MATERIAL_RATIO_H

#include <jansson.h>
#include <stdbool.h>

#include "analyze/surface/filter.h"

enum { MILL_RATIO_POINTS = 201 };

/* The curve at equal steps of the ratio, and the core's line at its two ends. */
struct mill_material_ratio {
    double height_um[MILL_RATIO_POINTS];
    double top_um, bottom_um;
};

MILL_CHECKED enum mill_status mill_core_put(json_t *parameters, struct mill_heights roughness, bool is_21920,
                                            struct mill_material_ratio *curve, struct mill_error *err);

/* The share of points, in percent, that reach a depth under the level which `reference_percent` of them
 * reach. */
MILL_CHECKED enum mill_status mill_material_ratio_at(struct mill_heights roughness, double reference_percent,
                                                     double depth_um, double *percent,
                                                     struct mill_error *err);

#endif
