/* A level trigger. It measures from the level of the air, which it learns and follows, so that neither an
 * amplifier's offset nor its drift sets it off. */
#ifndef MILL_ACQUIRE_TRIGGER_H
#define MILL_ACQUIRE_TRIGGER_H

#include "acquire/wiring.h"

struct mill_trigger {
    size_t count, channel[MILL_CHANNELS_MAX];
    double factor[MILL_CHANNELS_MAX]; /* to the level's unit */
    const char *unit;
    double level; /* NaN while an automatic one is being learnt */
    double least_level, highest;
    double air[MILL_CHANNELS_MAX], noise_squares, peak_squares;
    double seen, frames_to_learn, frames_to_follow;
};

enum mill_activity { MILL_QUIET, MILL_NEAR, MILL_ACTIVE, MILL_UNKNOWN };

MILL_CHECKED enum mill_status mill_trigger_set(struct mill_trigger *trigger, const struct mill_wiring *wiring,
                                               double rate_hz, const struct mill_conditions *settings,
                                               struct mill_error *err);

/* A frame with lost samples is unknown. While `armed`, quiet frames teach it the air, and one that almost
 * fires is near. */
enum mill_activity mill_trigger_judge(struct mill_trigger *trigger, const float *frame, bool armed);

#endif
