/* What each calibration test does to a fit, and how well each way of fitting predicts a test that it has not
 * seen. */
#ifndef MILL_CALIBRATE_CUTTING_EVIDENCE_H
#define MILL_CALIBRATE_CUTTING_EVIDENCE_H

#include "calibrate/means/mean_fit.h"

/* One test beside the fit. */
struct mill_test_evidence {
    const char *id; /* borrowed from the test */
    double feed_per_tooth_mm;
    double measured_n[MILL_AXES], fitted_n[MILL_AXES]; /* the mean forces */
    double influence_percent; /* how far it moves a coefficient, against Ktc; NaN if the others give no fit */
    bool is_outlier;
};

/* Sets the influence of each test, and warns of an outlier. */
MILL_CHECKED enum mill_status mill_influence_find(struct mill_cutting_tests tests, const struct mill_fit *fit,
                                                  struct mill_test_evidence *evidence,
                                                  struct mill_notes *notes, struct mill_error *err);

/* How a fit of the other tests predicts one test. */
struct mill_left_out_test {
    const char *id;
    double peak_error_percent; /* NaN if it has no waveform */
    double mean_miss_percent;
};

/* One method with one force law. */
struct mill_way_of_fitting {
    struct mill_fit_options options;
    struct mill_left_out_test *tests;
    size_t count;
    double peak_rms_percent, worst_peak_error_percent, mean_rms_percent;
};

enum { MILL_WAYS_MAX = 4 };

/* Start from { 0 }. It holds each way that the tests allow. */
struct mill_cross_validation {
    struct mill_way_of_fitting way[MILL_WAYS_MAX];
    size_t count;
};

/* Which tests are judged, and by which fits. */
enum mill_validation_scope {
    MILL_IN_SAMPLE, /* None is left out, and `fit` itself is judged. */
    MILL_OWN_WAY,   /* by the method and the law of the tests' options */
    MILL_EVERY_WAY,
};

/* When tests are left out, `fit` is only where the descents start. Always call mill_cross_validation_free
 * afterwards. */
MILL_CHECKED enum mill_status mill_cross_validate(struct mill_cutting_tests tests, const struct mill_fit *fit,
                                                  enum mill_validation_scope scope,
                                                  struct mill_cross_validation *validation,
                                                  struct mill_error *err);
void mill_cross_validation_free(struct mill_cross_validation *validation);

#endif
