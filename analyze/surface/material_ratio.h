/* The material ratio curve, and what is read from it: Rmr, and the Rk family of ISO 13565-2. */
#ifndef MILL_ANALYZE_SURFACE_MATERIAL_RATIO_H
#define MILL_ANALYZE_SURFACE_MATERIAL_RATIO_H

#include <stdbool.h>

#include "analyze/surface/filter.h"

enum { MILL_RATIO_POINTS = 201 };

/* The curve at equal steps of the ratio, and the core's line at its two ends. */
struct mill_material_ratio {
    double height_um[MILL_RATIO_POINTS];
    double top_um, bottom_um;
};

/* The Rk family. Rpk and Rvk are the heights of triangles of the same area as the peaks and the valleys. */
struct mill_core {
    bool exists;
    double rk_um, rpk_um, rvk_um, mr1_percent, mr2_percent, a1_um2_mm, a2_um2_mm;
};

MILL_CHECKED enum mill_status mill_core_find(struct mill_heights roughness, struct mill_material_ratio *curve,
                                             struct mill_core *core, struct mill_error *err);

/* The share of points, in percent, that reach a depth under the level which `reference_percent` of them
 * reach. */
MILL_CHECKED enum mill_status mill_material_ratio_at(struct mill_heights roughness, double reference_percent,
                                                     double depth_um, double *percent,
                                                     struct mill_error *err);

#endif
