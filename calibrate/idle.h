/* The idle power against the spindle's speed, as a polynomial by ordinary least squares. */
#ifndef MILL_CALIBRATE_IDLE_H
#define MILL_CALIBRATE_IDLE_H

#include "analyze/models/idle_model.h"

struct mill_idle_point {
    const char *id; /* NULL for a step of a sweep */
    double rpm, power_w;
    double start_s; /* of a step */
};

struct mill_idle_points {
    struct mill_idle_point *point;
    size_t count;
};

struct mill_idle_fit {
    struct mill_idle_model model;
    double half_width[MILL_IDLE_TERMS_MAX]; /* of each coefficient's 95 % interval; NaN if the fit is exact */
    double r_squared, rms_residual_w;
    size_t degrees_of_freedom;
};

/* `degree` is NaN for the usual one, which is lowered to a constant unless an F-test shows a slope. */
MILL_CHECKED enum mill_status mill_idle_fit(struct mill_idle_points points, double degree,
                                            struct mill_idle_fit *out, struct mill_notes *notes,
                                            struct mill_error *err);

#endif
