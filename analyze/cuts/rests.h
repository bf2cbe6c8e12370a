/* The stretches over which a signal rests.
 *
 * Change points split the blocks into stretches, each a straight line with a variance of its own, in level
 * and in ripple. They lower the Gaussian cost of Truong, Oudre and Vayatis ("Selective review of offline
 * change point detection methods", 2020) under a penalty of Schwarz's form. A stretch rests unless it is a
 * ramp. */
#ifndef MILL_ANALYZE_CUTS_RESTS_H
#define MILL_ANALYZE_CUTS_RESTS_H

#include "analyze/cuts/levels.h"
#include "analyze/cuts/settings.h"

enum mill_side { MILL_BEFORE, MILL_AFTER, MILL_SIDES };

struct mill_rest {
    struct mill_run run;
    struct mill_level level;              /* the median of all of it */
    struct mill_level end[MILL_SIDES];    /* the medians of its first blocks, and of its last */
    double level_scatter, ripple_scatter; /* about its straight line */
};

struct mill_rests {
    size_t count;
    struct mill_rest *rest; /* in order of time; the caller frees it */
};

MILL_CHECKED enum mill_status mill_rests_find(const struct mill_levels *levels,
                                              const struct mill_cut_settings *settings,
                                              struct mill_rests *rests, struct mill_error *err);

#endif
