/* How sure a calibrated prediction is: 95 % bands from the calibration's covariance and scatter, and whether
 * the cut lies outside what was calibrated. */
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

/* Each band has low and high, for the mean of many revolutions, and revolution_low and revolution_high, for a
 * single one. */
void mill_bands_put_forces(json_t *bands, const struct mill_calibration *calibration,
                           const struct mill_uncertainty *uncertainty,
                           const struct mill_force_summary *summary);

struct mill_power_parts {
    const char *key;
    double rpm, net_w, total_w; /* the second is over idle */
};

/* `model` is NULL for the cutting power alone. Gives the power's shifts as shares of it; release them. */
json_t *mill_bands_put_power(json_t *bands, const struct mill_calibration *calibration,
                             const struct mill_power_model *model, const struct mill_uncertainty *uncertainty,
                             struct mill_power_parts parts);

/* At `path`, `rows` have `spg`, and those shifts as `power_shifts` where they are known. Each gets bands.spg
 * in place of the shifts. The errors that a row shares with the reference cancel. */
void mill_bands_put_spg(json_t *rows, const char *path);

/* Names what lies outside the calibrated range, or adds null. `calibration` may be NULL. */
void mill_put_extrapolation(json_t *out, const struct mill_calibration *calibration,
                            const struct mill_cut *cut);

#endif
