/* A saved sensor calibration: the JSON result of `calibrate sensor`. */
#ifndef MILL_FORMATS_RIG_SENSOR_FILE_H
#define MILL_FORMATS_RIG_SENSOR_FILE_H

#include "formats/data/sensor.h"
#include "formats/json/result.h"

enum { MILL_SENSOR_VERSION = 1 };

MILL_CHECKED enum mill_status mill_sensor_read(const char *path, struct mill_sensor *sensor,
                                               struct mill_error *err);

/* Adds the keys that mill_sensor_read needs. */
void mill_sensor_put(json_t *object, const struct mill_sensor *sensor);

#endif
