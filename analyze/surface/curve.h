/* Heights along a line, thinned for drawing. */
#ifndef MILL_ANALYZE_SURFACE_CURVE_H
#define MILL_ANALYZE_SURFACE_CURVE_H

#include "analyze/surface/filter.h"

enum { MILL_CURVE_POINTS_MAX = 1400 };

struct mill_curve {
    size_t count;
    double x_mm[MILL_CURVE_POINTS_MAX], z_um[MILL_CURVE_POINTS_MAX];
};

/* Keeps the lowest and the highest point of each stretch, so that no peak is lost. */
void mill_curve_thin(struct mill_heights heights, double first_x_um, struct mill_curve *curve);

/* A measured and a predicted curve. Either is NULL if it does not exist. */
struct mill_curve_pair {
    struct mill_curve *measured, *predicted;
};

#endif
