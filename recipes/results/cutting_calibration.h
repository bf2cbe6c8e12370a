/* A calibration of cutting as users read and save it. */
#ifndef MILL_RECIPES_RESULTS_CUTTING_CALIBRATION_H
#define MILL_RECIPES_RESULTS_CUTTING_CALIBRATION_H

#include "recipes/calibrations/cutting.h"

/* NULL if it has no material. The caller releases it. */
json_t *mill_cutting_calibration_encode(const struct mill_cutting_calibration *cutting);

#endif
