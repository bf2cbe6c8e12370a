/* A sensor's scales, offsets, linearity and cross-talk, from known loads. The loads are taken as exact, so
 * each reading is fitted as a linear function of all of them. */
#ifndef MILL_CALIBRATE_SENSOR_H
#define MILL_CALIBRATE_SENSOR_H

#include "calibrate/least_squares.h"
#include "formats/data/sensor.h"

struct mill_sensor_loads {
    const struct mill_sensor *sensor; /* with names and units only */
    const struct mill_load_row *rows; /* Every row has its readings. */
    size_t count;
};

struct mill_channel_quality {
    double scale_from, scale_to; /* its 95 % interval */
    double full_scale;
    double linearity_percent; /* NaN if the fit is exact */
};

struct mill_sensor_fit {
    struct mill_sensor sensor;
    struct mill_channel_quality quality[MILL_SENSOR_CHANNELS_MAX];
    double cross_talk[MILL_SENSOR_CHANNELS_MAX][MILL_SENSOR_CHANNELS_MAX];
    struct mill_linear_fit
        fits[MILL_SENSOR_CHANNELS_MAX]; /* the loads' weights, then the reading at no load */
};

MILL_CHECKED enum mill_status mill_calibrate_sensor(struct mill_sensor_loads loads,
                                                    struct mill_sensor_fit *out, struct mill_notes *notes,
                                                    struct mill_error *err);

/* A channel's reading less the fitted one, in the load's unit. */
double mill_sensor_residual(const struct mill_sensor_fit *fit, const struct mill_load_row *row,
                            size_t channel);

#endif
