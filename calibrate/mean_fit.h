/* Cutting coefficients from mean forces. The engine gives each test's rows, so any mix of cutters and cuts
 * goes into one fit. Every mean counts alike. */
#ifndef MILL_CALIBRATE_MEAN_FIT_H
#define MILL_CALIBRATE_MEAN_FIT_H

#include "analyze/forces/axes.h"
#include "analyze/models/engine.h"

struct mill_cutting_test {
    const char *id;
    struct mill_cut cut;
    bool fits_runout;
    double mean_n[MILL_AXES]; /* NaN where not measured */

    /* The rest is only for a recorded test; `waveform` is NULL for typed means. */
    const struct mill_revolution *waveform;
    const struct mill_axes *axes;
    double bandwidth_hz, imbalance_percent;
};

struct mill_cutting_tests {
    const struct mill_cutting_test *test;
    size_t count;
};

/* Applies to the tests that have `fits_runout`. */
struct mill_runout {
    double length_mm, angle_deg;
};

struct mill_mean_fit {
    double k[MILL_COEFFICIENTS]; /* Kac and Kae are NaN if no test has z */
    double half_width[MILL_COEFFICIENTS];
    double r_squared[MILL_AXES], rms_residual_n;
    size_t degrees_of_freedom;
    double separation; /* as in mill_linear_fit */
};

struct mill_cut mill_cut_with_runout(const struct mill_cutting_test *test, struct mill_runout runout);

/* `fitted_n`, if not NULL, gets MILL_AXES values for each test. Check the separation before using the fit. */
MILL_CHECKED enum mill_status mill_mean_fit(struct mill_cutting_tests tests, struct mill_runout runout,
                                            struct mill_mean_fit *fit, double *fitted_n,
                                            struct mill_error *err);

/* The mean square by which a recorded test's waveform misses the model, at the best phase, as a share of its
 * own. `measured` holds the test's harmonics. */
MILL_CHECKED enum mill_status mill_waveform_misfit(const struct mill_cutting_test *test,
                                                   const struct mill_harmonics *measured,
                                                   struct mill_runout runout,
                                                   const double k[MILL_COEFFICIENTS], double *misfit,
                                                   struct mill_error *err);

#endif
