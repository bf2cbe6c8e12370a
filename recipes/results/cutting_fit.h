/* A fit in the layout of a saved calibration's material. */
#ifndef MILL_RECIPES_RESULTS_CUTTING_FIT_H
#define MILL_RECIPES_RESULTS_CUTTING_FIT_H

#include "calibrate/means/mean_fit.h"
#include "formats/json/result.h"

/* The coefficients and how they fit the means. */
void mill_fit_put(json_t *out, struct mill_cutting_tests tests, const struct mill_fit *fit);

/* The rest: method, runout, modes, covariance, the calibrated range and the residuals. */
void mill_fit_put_details(json_t *out, struct mill_cutting_tests tests, const struct mill_fit *fit,
                          const struct mill_calibration *calibration, const double *fitted_n);

#endif
