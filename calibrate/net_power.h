/* Fits to the power that a cut adds at the meter: the efficiency, or Ktc and Kte with no dynamometer. */
#ifndef MILL_CALIBRATE_NET_POWER_H
#define MILL_CALIBRATE_NET_POWER_H

#include "analyze/models/idle_model.h"
#include "analyze/models/power.h"

/* Both powers are means over the cycle. */
struct mill_power_test {
    const char *id;
    double model_w[2]; /* the model's cutting power, or what a Ktc of 1 and a Kte of 1 give */
    double net_w;      /* measured, over idle */
};

/* It is all NaN, with a warning, if the tests give an implausible one. */
MILL_CHECKED enum mill_status mill_efficiency_fit(const struct mill_power_test *tests, size_t count,
                                                  struct mill_efficiency *out, struct mill_notes *notes,
                                                  struct mill_error *err);

/* Gives `material` the layout of a cutting calibration, with only ktc and kte. */
MILL_CHECKED enum mill_status mill_calibrate_from_power(const struct mill_power_test *tests, size_t count,
                                                        json_t *material, struct mill_notes *notes,
                                                        struct mill_error *err);

#endif
