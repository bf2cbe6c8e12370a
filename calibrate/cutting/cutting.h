/* The whole calibration of one material: the fit, its runout, and the checks on both. */
#ifndef MILL_CALIBRATE_CUTTING_CUTTING_H
#define MILL_CALIBRATE_CUTTING_CUTTING_H

#include "calibrate/cutting/evidence.h"

/* Where the intervals come from. */
enum mill_interval_source { MILL_FROM_MEANS, MILL_FROM_TESTS, MILL_FROM_BLOCKS };

/* A calibration, and the evidence for it. */
struct mill_cutting_fit {
    struct mill_calibration calibration;
    struct mill_fit_options options;
    bool has_parameter[MILL_RUNOUT]; /* whether the model has each coefficient and exponent */
    bool is_runout_fitted;
    struct mill_fit fit;
    enum mill_interval_source intervals_from;
    bool has_fit_without_runout;
    struct mill_fit without_runout;
    struct mill_test_evidence *tests;
    size_t test_count;
    struct mill_cross_validation cross_validation;
};

/* Refuses, saying which test to add, if the tests cannot tell the coefficients apart. Always call
 * mill_cutting_fit_free afterwards. */
MILL_CHECKED enum mill_status mill_calibrate_cutting(struct mill_cutting_tests tests,
                                                     enum mill_validation_scope scope,
                                                     struct mill_cutting_fit *out, struct mill_notes *notes,
                                                     struct mill_error *err);
void mill_cutting_fit_free(struct mill_cutting_fit *fit);

#endif
