/* A saved sensor calibration: the JSON result of `calibrate sensor`. */
#ifndef MILL_FORMATS_RIG_SENSOR_FILE_H
#define MILL_FORMATS_RIG_SENSOR_FILE_H

#include "formats/data/recording.h"

enum { MILL_SENSOR_VERSION = 1, MILL_SENSOR_CHANNELS_MAX = 8 };

struct mill_sensor_channel {
    char name[MILL_CHANNEL_NAME_MAX];
    char unit[MILL_CHANNEL_UNIT_MAX], reading_unit[MILL_CHANNEL_UNIT_MAX]; /* the second may be "" */
    double scale, offset;
};

/* Load i is the sum over j of correction[i][j] * (scale[j] * reading[j] + offset[j]). */
struct mill_sensor {
    size_t count;
    struct mill_sensor_channel channels[MILL_SENSOR_CHANNELS_MAX];
    double correction[MILL_SENSOR_CHANNELS_MAX][MILL_SENSOR_CHANNELS_MAX];
    bool simulated;
};

MILL_CHECKED enum mill_status mill_sensor_read(const char *path, struct mill_sensor *sensor,
                                               struct mill_error *err);

/* Adds the keys that mill_sensor_read needs. */
void mill_sensor_put(json_t *object, const struct mill_sensor *sensor);

#endif
