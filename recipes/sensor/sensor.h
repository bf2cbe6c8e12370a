/* From a sheet of known loads, and any recordings that it names, to a sensor's calibration. */
#ifndef MILL_RECIPES_SENSOR_SENSOR_H
#define MILL_RECIPES_SENSOR_SENSOR_H

#include "formats/json/result.h"

MILL_CHECKED enum mill_status mill_sensor_study(const char *sheet_path, json_t *out, struct mill_notes *notes,
                                                struct mill_error *err);

#endif
