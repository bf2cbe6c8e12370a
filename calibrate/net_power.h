/* Fits to the power that a cut adds at the meter: the efficiency, or Ktc and Kte with no dynamometer. */
#ifndef MILL_CALIBRATE_NET_POWER_H
#define MILL_CALIBRATE_NET_POWER_H

#include "analyze/models/calibration.h"
#include "analyze/models/idle_model.h"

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

struct mill_power_fit {
    struct mill_calibration calibration;   /* with only Ktc and Kte */
    double ktc_half_width, kte_half_width; /* of their 95 % intervals; NaN if the fit is exact */
    double rms_residual_w;
    size_t degrees_of_freedom;
};

MILL_CHECKED enum mill_status mill_calibrate_from_power(const struct mill_power_test *tests, size_t count,
                                                        struct mill_power_fit *out, struct mill_notes *notes,
                                                        struct mill_error *err);

/* The measured power less the fitted one. */
double mill_power_residual_w(const struct mill_power_fit *fit, const struct mill_power_test *test);

#endif
