/* Chooses whether to fit a runout and the dynamometer's modes, and by which method, from the calibration
 * tests alone. Each candidate is scored by its errors on the tests when each is left out. The simplest
 * candidate within one standard error of the best is chosen (Breiman, Friedman, Olshen and Stone,
 * Classification and Regression Trees, 1984, section 3.4.3). */
#ifndef MILL_CALIBRATE_CUTTING_SELECTION_H
#define MILL_CALIBRATE_CUTTING_SELECTION_H

#include "calibrate/means/mean_fit.h"

struct mill_candidate {
    bool fits_runout, fits_modes, by_waveform;
    bool is_fitted, is_physical;
    double peak_rms_percent, mean_rms_percent; /* NaN if no test could be left out */
    double error_percent; /* its score: of the peak, which the verdict judges, or of the means if no test has
                             a peak */
};

enum { MILL_CANDIDATES_MAX = 8 };

enum mill_selection_ground {
    MILL_BY_LEFT_OUT_ERROR,
    MILL_BY_TEETH, /* No test could be left out, so a runout is fitted if the teeth cut unequally. */
};

struct mill_model_selection {
    struct mill_candidate candidate[MILL_CANDIDATES_MAX]; /* from the simplest on */
    size_t count, chosen;
    enum mill_selection_ground ground;
    size_t test_count; /* A large study is judged by some of its tests. */
};

/* The tests' options give the law, and the method too unless `chooses_method`. */
MILL_CHECKED enum mill_status mill_model_select(struct mill_cutting_tests tests, bool chooses_method,
                                                struct mill_model_selection *selection,
                                                struct mill_error *err);

#endif
