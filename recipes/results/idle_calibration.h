/* A calibration of idle power as users read and save it. */
#ifndef MILL_RECIPES_RESULTS_IDLE_CALIBRATION_H
#define MILL_RECIPES_RESULTS_IDLE_CALIBRATION_H

#include "recipes/calibrations/idle.h"

/* NULL if it does not exist. The caller releases it. */
json_t *mill_idle_calibration_encode(const struct mill_idle_calibration *calibration);

#endif
