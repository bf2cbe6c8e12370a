/* The uncertainty of a calibrated prediction: 95 % bands from the calibration's covariance and scatter, and
 * whether the cut lies outside what was calibrated. */
#ifndef MILL_ANALYZE_MODELS_BANDS_H
#define MILL_ANALYZE_MODELS_BANDS_H

#include "analyze/models/calibration.h"
#include "analyze/models/idle_model.h"
#include "analyze/models/predict.h"

/* The uncertainty of a quantity is a list of shifts, one for each independent source of error. Their root sum
 * of squares is half its 95 % band. Two quantities of one calibration share the sources, so their errors can
 * cancel. This is the first-order propagation of JCGM 100:2008 (the GUM), section 5.2. */
enum { MILL_SHIFTS = 2 * MILL_PARAMETERS };

struct mill_uncertainty {
    double peak[MILL_SHIFTS]; /* as shares of the peak force */
    double mean_n[MILL_AXES][MILL_SHIFTS];
    double cutting_w[MILL_SHIFTS];
    double torque_w; /* the cutting power that cutting_w holds the shifts of */
};

/* False if the calibration has no covariance. Without `with_peak`, only means and
 * power are done, which is far quicker. */
bool mill_uncertainty_find(const struct mill_calibration *calibration, const struct mill_cut *cut,
                           const double k[MILL_COEFFICIENTS], struct mill_measurement_band band,
                           bool with_peak, struct mill_uncertainty *uncertainty);

/* A 95 % band. It is all NaN if it is unknown. */
struct mill_band {
    double prediction_low,
        prediction_high; /* for a new cut, with the model's own error; NaN if that is unknown */
    double low, high;    /* for the model's value, from the uncertainty of its coefficients alone */
    double revolution_low, revolution_high; /* for a single revolution; NaN if their scatter is unknown */
};

extern const struct mill_band mill_band_unknown;

struct mill_force_bands {
    struct mill_band peak_n, mean_n[MILL_AXES];
};

struct mill_force_bands mill_force_bands_of(const struct mill_calibration *calibration,
                                            const struct mill_uncertainty *uncertainty,
                                            const struct mill_force_summary *summary);

struct mill_power_parts {
    double rpm;
    double net_w; /* over idle */
    double total_w;
};

struct mill_power_band {
    const struct mill_calibration *calibration; /* NULL if there is no band */
    struct mill_band band;
    double shares[MILL_SHIFTS]; /* the shifts, as shares of the power */
};

/* `model` is NULL for the cutting power alone. */
struct mill_power_band mill_power_band_of(const struct mill_calibration *calibration,
                                          const struct mill_power_model *model,
                                          const struct mill_uncertainty *uncertainty,
                                          struct mill_power_parts parts);

/* What a predicted cut brings to SPG, the sustainable productivity gain. */
struct mill_productivity {
    double mrr_per_power_mm3_j;
    struct mill_power_band power;
};

/* The uncertainty of SPG comes from that of both powers. Errors common to the cut and the reference cancel.
 */
struct mill_band mill_spg_band(double spg, const struct mill_power_band *own,
                               const struct mill_power_band *reference);

/* What lies outside the calibrated range. */
struct mill_extrapolation {
    bool feed, speed, depth;
};

/* `calibration` may be NULL. */
struct mill_extrapolation mill_extrapolation_of(const struct mill_calibration *calibration,
                                                const struct mill_cut *cut);

#endif
