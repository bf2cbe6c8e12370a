/* The speeds of a cut. */
#ifndef MILL_ANALYZE_GEOMETRY_SPEEDS_H
#define MILL_ANALYZE_GEOMETRY_SPEEDS_H

/* Each is NaN if it is unknown. */
struct mill_speeds {
    double rpm, feed_per_tooth_mm, feed_mm_min;
};

#endif
