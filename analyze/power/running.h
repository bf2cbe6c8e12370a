/* The stretches of a power log in which the spindle runs at one speed. */
#ifndef MILL_ANALYZE_POWER_RUNNING_H
#define MILL_ANALYZE_POWER_RUNNING_H

#include "analyze/cuts/merge.h"
#include "analyze/power/log.h"

/* The spike with which a spindle starts, changes its speed or brakes is over within this time. */
#define MILL_SPIKE_MAX_S 5.0

/* Splits the blocks where the log's speed changes, and leaves out those in which it is 0 or on its way. With
 * no speed, all the blocks are one run. */
MILL_CHECKED enum mill_status mill_speed_runs_find(const struct mill_power_log *log,
                                                   const struct mill_levels *levels, struct mill_runs *runs,
                                                   struct mill_error *err);

/* NaN if the log has no speed. */
double mill_run_rpm(const struct mill_power_log *log, const struct mill_levels *levels, struct mill_run run);

#endif
