/* What the conditions say of the cutter's outline and of the speeds, checked against each other. */
#ifndef MILL_RECIPES_KEYS_CUT_H
#define MILL_RECIPES_KEYS_CUT_H

#include "formats/study/conditions.h"

/* Lengths that should be equal may differ by this share, after a change of unit. */
#define MILL_LENGTH_SLACK 1e-9

struct mill_shape {
    double diameter_mm, corner_radius_mm; /* 0 is a flat cutter, half the diameter a ball */
};

/* Each is NaN if the conditions do not settle it. */
struct mill_speeds {
    double rpm, feed_per_tooth_mm, feed_mm_min;
};

MILL_CHECKED enum mill_status mill_shape_from_conditions(const struct mill_conditions *conditions,
                                                         struct mill_shape *shape, struct mill_error *err);

/* The programmed speed, from rpm or from cutting_speed and diameter. NaN if the conditions give neither. */
double mill_programmed_rpm(const struct mill_conditions *conditions);

/* `true_rpm` is the measured speed, or NaN. A table feed is shared among the teeth at that speed. */
MILL_CHECKED enum mill_status mill_speeds_from_conditions(const struct mill_conditions *conditions,
                                                          double true_rpm, struct mill_speeds *speeds,
                                                          struct mill_error *err);

/* These name what is missing for the table feed, or for the feed per tooth. */
MILL_CHECKED enum mill_status mill_require_feed(const struct mill_conditions *conditions,
                                                struct mill_error *err);
MILL_CHECKED enum mill_status mill_require_feed_per_tooth(const struct mill_conditions *conditions,
                                                          struct mill_error *err);

#endif
