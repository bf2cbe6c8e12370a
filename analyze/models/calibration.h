/* What a calibration knows of one material: all that a prediction and its uncertainty need. */
#ifndef MILL_ANALYZE_MODELS_CALIBRATION_H
#define MILL_ANALYZE_MODELS_CALIBRATION_H

#include "analyze/models/parameters.h"

struct mill_range {
    double low, high;
};

/* The conditions that the calibration tests covered. */
struct mill_calibrated_range {
    struct mill_range feed_per_tooth_mm, cutting_speed_m_min, ap_mm;
};

struct mill_parameter_uncertainty {
    bool is_free[MILL_PARAMETERS]; /* the others are not in the model, are given, or rest on a bound */
    struct mill_covariance covariance;
    double
        coverage_factor; /* a standard deviation times this is half a 95 % interval; NaN with no intervals */
};

/* How far the model misses a cut that it was not fitted to, as root mean squares over the calibration tests.
 */
struct mill_model_error {
    double peak_percent; /* NaN if no test has a waveform */
    double mean_percent; /* the length of the miss of the mean forces, against that of the measured ones */
    double tests;
    bool is_left_out; /* Otherwise it is estimated from the errors in the fit. */
};

/* Each number is NaN if it is unknown. */
struct mill_calibration {

    struct mill_force_model model;
    struct mill_runout runout;
    bool has_modes;
    struct mill_mode mode[MILL_AXES]; /* of the dynamometer */
    struct mill_parameter_uncertainty uncertainty;
    struct mill_calibrated_range range;
    struct mill_model_error error;
    double peak_scatter_percent, mean_scatter_percent; /* between single revolutions */
    bool is_unphysical;
    bool is_from_power; /* so it has only Ktc and Kte */
};

/* A calibration of which nothing is known. */
struct mill_calibration mill_calibration_unknown(void);

#endif
