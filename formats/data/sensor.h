/* A sensor's calibration, and the known loads that give it. */
#ifndef MILL_FORMATS_DATA_SENSOR_H
#define MILL_FORMATS_DATA_SENSOR_H

#include "formats/data/recording.h"

enum { MILL_SENSOR_CHANNELS_MAX = 8 };

struct mill_sensor_channel {
    char name[MILL_CHANNEL_NAME_MAX];
    char unit[MILL_CHANNEL_UNIT_MAX];
    char reading_unit[MILL_CHANNEL_UNIT_MAX]; /* may be "" */
    double scale, offset;
};

/* Load i is the sum over j of correction[i][j] * (scale[j] * reading[j] + offset[j]). */
struct mill_sensor {
    size_t count;
    struct mill_sensor_channel channels[MILL_SENSOR_CHANNELS_MAX];
    double correction[MILL_SENSOR_CHANNELS_MAX][MILL_SENSOR_CHANNELS_MAX];
    bool simulated;
};

struct mill_load_row {
    uint64_t line;
    double load[MILL_SENSOR_CHANNELS_MAX];
    double reading[MILL_SENSOR_CHANNELS_MAX]; /* NaN if it is to come from the file */
    const char *file;                         /* "" for none */
    double from_s, to_s;
};

#endif
