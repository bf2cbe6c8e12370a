/* Fits of power: the idle polynomial, the efficiency, and Ktc and Kte with no dynamometer. */
#ifndef MILL_CALIBRATE_IDLE_H
#define MILL_CALIBRATE_IDLE_H

#include "analyze/models/power.h"

/* `points` is an array of { id, rpm, power_w }, and each gets its residual. `degree` is NaN for the usual
 * one. Gives `out` the layout of a saved idle calibration. */
MILL_CHECKED enum mill_status mill_calibrate_idle(json_t *points, double degree, json_t *out,
                                                  struct mill_notes *notes, struct mill_error *err);

/* Over the cycle: what the model needs, or gives for a Ktc and a Kte of 1, and what the meter showed over
 * idle. */
struct mill_power_test {
    const char *id;
    double model_w[2], net_w;
};

MILL_CHECKED enum mill_status mill_calibrate_efficiency(const struct mill_power_test *tests, size_t count,
                                                        json_t *out, struct mill_notes *notes,
                                                        struct mill_error *err);

/* Gives `material` the layout of a cutting calibration, with only ktc and kte. */
MILL_CHECKED enum mill_status mill_calibrate_from_power(const struct mill_power_test *tests, size_t count,
                                                        json_t *material, struct mill_notes *notes,
                                                        struct mill_error *err);

#endif
