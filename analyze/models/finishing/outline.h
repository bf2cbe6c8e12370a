/* The outline that a leaning cutter sweeps along the feed, and the surface that it leaves.
 *
 * Seen along the feed, the circle through the corner's centres is an ellipse. The outline is that ellipse
 * grown by the corner radius, and continued by the shank. It is convex, so it is held as its distance in each
 * direction, which stays exact when the ellipse is a line (no lead) or a point (a ball). y runs across the
 * feed. */
#ifndef MILL_ANALYZE_MODELS_FINISHING_OUTLINE_H
#define MILL_ANALYZE_MODELS_FINISHING_OUTLINE_H

#include "analyze/geometry/cutter.h"

struct mill_outline {
    double yy, yz, zz; /* the ellipse's squared extents */
    double corner_mm, radius_mm;
    double axis_y, axis_z;
    double curvature; /* of the surface, in 1/mm; above 0 if it is convex */
};

/* The cutter with its lean. */
struct mill_posture {
    struct mill_cutter cutter;
    double lead_rad, tilt_rad, inclination_rad, curvature;
};

struct mill_posture mill_posture_make(const struct mill_cutter *cutter, double lead_rad, double tilt_rad,
                                      double curvature);

struct mill_outline mill_outline_exact(const struct mill_posture *posture);

/* The usual approximation: an upright ellipse as wide as the tool. */
struct mill_outline mill_outline_ellipse(const struct mill_posture *posture);

/* Its height over the design surface, along the normal at an arc `across_mm` from the contact point. Negative
 * in a gouge, and infinite where the tool does not reach. */
double mill_outline_height_mm(const struct mill_outline *outline, double across_mm);

/* Between the arc along the surface and its chord. */
double mill_outline_arc_mm(const struct mill_outline *outline, double chord_mm);

/* The height of the cusp between two passes. Infinite if they do not meet. */
double mill_outline_scallop_mm(const struct mill_outline *outline, double stepover_mm);

/* The stepover that leaves a scallop of this height; on a flat surface, the outline's width there. */
double mill_outline_stepover_mm(const struct mill_outline *outline, double scallop_mm);

/* How far the outline's lowest point lies under its centre, which is that of the corner's circle. */
double mill_outline_drop_mm(const struct mill_outline *outline);

/* How far it reaches from its centre towards +y if `side` is 1, or towards -y if that is -1, at a height
 * above its lowest point. The height must be above 0. */
double mill_outline_reach_mm(const struct mill_outline *outline, double side, double height_mm);

/* How deep it cuts under the design surface. */
double mill_outline_gouge_mm(const struct mill_outline *outline);

#endif
