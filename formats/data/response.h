/* A dynamometer's frequency response in each of its axes. */
#ifndef MILL_FORMATS_DATA_RESPONSE_H
#define MILL_FORMATS_DATA_RESPONSE_H

#include <complex.h>

#include "formats/data/recording.h"

enum { MILL_RESPONSE_POINTS_MAX = 2048, MILL_RESPONSE_AXES = 3 };

/* Reading over force, at equal steps from 0 Hz, where it is 1. */
struct mill_axis_response {
    char channel[MILL_CHANNEL_NAME_MAX];
    size_t points; /* 0 if the axis was not tapped */
    double step_hz;
    double complex gain[MILL_RESPONSE_POINTS_MAX];
    double coherence[MILL_RESPONSE_POINTS_MAX];
};

/* In the dynamometer's own x, y and z. */
struct mill_response {
    struct mill_axis_response axis[MILL_RESPONSE_AXES];
    bool simulated;
};

extern const char *const mill_response_axis_names[MILL_RESPONSE_AXES];

/* By the name that was tapped, or else by the Fx, Fy or Fz in it. NULL if there is none. */
const struct mill_axis_response *mill_response_of(const struct mill_response *response, const char *channel);

#endif
