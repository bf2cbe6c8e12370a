#include "analyze/models/finishing/section.h"

#include <math.h>

#include "analyze/math/solve.h"
#include "analyze/models/finishing/pass.h"

enum { DEPTH_SCAN_STEPS = 8 };

/* An upright line through a point, which is measured from the centre of the corner's circle. */
struct plumb {
    const struct mill_cutter *cutter;
    const double *axis;
    double foot_mm[3];
};

/* The tool is a cylinder grown by the corner radius. It is convex, so along a line this depth has one
 * maximum. */
static double depth_in_tool_mm(double height_mm, void *context)
{
    const struct plumb *plumb = context;
    const double point_mm[3] = { plumb->foot_mm[0], plumb->foot_mm[1], plumb->foot_mm[2] + height_mm };
    double along_mm = 0;
    double square_mm2 = 0;
    for (size_t i = 0; i < 3; i++) {
        along_mm += point_mm[i] * plumb->axis[i];
        square_mm2 += point_mm[i] * point_mm[i];
    }
    double corner_mm = plumb->cutter->corner_radius_mm;
    double beside_mm =
        sqrt(fmax(0, square_mm2 - along_mm * along_mm)) - (plumb->cutter->diameter_mm / 2 - corner_mm);
    double outside_mm = hypot(fmax(0, beside_mm), fmax(0, -along_mm));
    double inside_mm = fmax(0, fmin(-beside_mm, along_mm));
    return corner_mm - outside_mm + inside_mm;
}

double mill_section_height_mm(const struct mill_posture *posture, double ahead_mm)
{
    struct mill_tool_frame frame = mill_tool_frame_of(posture);
    const struct mill_cutter *cutter = &posture->cutter;
    struct plumb plumb = { .cutter = cutter, .axis = frame.z };
    mill_lowest_point(posture, plumb.foot_mm);
    plumb.foot_mm[0] += ahead_mm;
    double tolerance_mm = 1e-13 * cutter->diameter_mm;
    if (depth_in_tool_mm(0, &plumb) >= -tolerance_mm)
        return 0;
    double deepest_mm = mill_maximum(depth_in_tool_mm, &plumb, 0, cutter->diameter_mm, DEPTH_SCAN_STEPS);
    if (depth_in_tool_mm(deepest_mm, &plumb) < 0)
        return INFINITY;
    return mill_root(depth_in_tool_mm, &plumb, 0, deepest_mm, tolerance_mm);
}
