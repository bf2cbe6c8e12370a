/* The idle power at each step of a sweep of speeds. A step may hold cuts, so it is the level at which the
 * power rests. */
#ifndef MILL_ANALYZE_POWER_SWEEP_H
#define MILL_ANALYZE_POWER_SWEEP_H

#include "analyze/power/log.h"

struct mill_idle_step {
    double rpm, power_w;
    double start_s; /* NaN if the log has no times */
};

struct mill_idle_steps {
    size_t count;
    struct mill_idle_step *step; /* the caller frees it, even on failure */
};

/* The speeds are those of the log's own speed channel, or with a `count`, those of `rpms` in order. */
MILL_CHECKED enum mill_status mill_idle_steps_find(const struct mill_power_log *log, const double *rpms,
                                                   size_t count, struct mill_idle_steps *steps,
                                                   struct mill_error *err);

#endif
