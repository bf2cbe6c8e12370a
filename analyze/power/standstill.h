/* Tells a spindle that stands from one that idles, by the power alone. */
#ifndef MILL_ANALYZE_POWER_STANDSTILL_H
#define MILL_ANALYZE_POWER_STANDSTILL_H

#include "analyze/cuts/rests.h"
#include "analyze/power/log.h"

/* No spindle cuts with more than a hundred times its idle power. */
#define MILL_NEAR_ZERO_SHARE 0.01

struct mill_standstill {
    double level_w;   /* NaN if the spindle is not seen standing */
    double ceiling_w; /* a block at or under this is a standstill or braking */
    bool is_sure;     /* else one spike is all the evidence, and that may be the entry of a cut */
};

/* A standstill is a rest near zero, or one at an end of the log that a spike parts from the next. With a
 * rough `idle_w`, it is all that is well under that; else give NaN. */
struct mill_standstill mill_standstill_find(const struct mill_power_log *log,
                                            const struct mill_levels *levels, const struct mill_rests *rests,
                                            double idle_w);

#endif
