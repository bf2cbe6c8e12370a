#include "analyze/surface/curve.h"

#include <math.h>

enum { STRETCHES = MILL_CURVE_POINTS_MAX / 2 };

void mill_curve_thin(struct mill_heights heights, double first_x_um, struct mill_curve *curve)
{
    curve->count = 0;
    size_t stride = (heights.count + STRETCHES - 1) / STRETCHES;
    for (size_t first = 0; first < heights.count; first += stride) {
        size_t lowest = first;
        size_t highest = first;
        for (size_t i = first; i < first + stride && i < heights.count; i++) {
            lowest = heights.um[i] < heights.um[lowest] || isnan(heights.um[lowest]) ? i : lowest;
            highest = heights.um[i] > heights.um[highest] || isnan(heights.um[highest]) ? i : highest;
        }
        size_t in_order[2] = { lowest < highest ? lowest : highest, lowest < highest ? highest : lowest };
        for (size_t i = lowest == highest; i < 2; i++) {
            curve->x_mm[curve->count] = (first_x_um + (double)in_order[i] * heights.spacing_um) / 1000;
            curve->z_um[curve->count++] = heights.um[in_order[i]];
        }
    }
}
