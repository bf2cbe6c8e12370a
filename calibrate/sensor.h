/* A sensor's scales, offsets, linearity and cross-talk, from known loads. The loads are taken as exact, so
 * each reading is fitted as a linear function of all of them. */
#ifndef MILL_CALIBRATE_SENSOR_H
#define MILL_CALIBRATE_SENSOR_H

#include "formats/json/result.h"
#include "formats/rig/load_sheet.h"

/* Every row needs its readings. Adds the keys of a saved sensor calibration to `out`. */
MILL_CHECKED enum mill_status mill_calibrate_sensor(const struct mill_load_sheet *sheet, json_t *out,
                                                    struct mill_notes *notes, struct mill_error *err);

#endif
