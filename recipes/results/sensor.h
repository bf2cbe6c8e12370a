/* A sensor calibration as users read and save it. */
#ifndef MILL_RECIPES_RESULTS_SENSOR_H
#define MILL_RECIPES_RESULTS_SENSOR_H

#include "calibrate/sensor.h"
#include "formats/json/result.h"

void mill_sensor_fit_put(json_t *out, const struct mill_sensor_fit *fit, struct mill_sensor_loads loads);

#endif
