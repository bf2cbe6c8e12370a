/* A fit to forces, in the layout of a saved calibration's material. */
#ifndef MILL_RECIPES_RESULTS_CUTTING_FIT_H
#define MILL_RECIPES_RESULTS_CUTTING_FIT_H

#include "calibrate/cutting/cutting.h"
#include "formats/json/result.h"

void mill_cutting_fit_put(json_t *out, const struct mill_cutting_fit *fit);

/* Adds one coefficient or exponent, with its 95 % interval and its unit. */
void mill_estimate_put(json_t *coefficients, size_t parameter, double value, double half_width);

#endif
