/* The levels of one pass, where the feed or the depth steps. */
#ifndef MILL_ANALYZE_CUTS_STEPS_H
#define MILL_ANALYZE_CUTS_STEPS_H

#include "analyze/cuts/merge.h"
#include "analyze/cuts/settings.h"

/* Joins neighbouring blocks by Ward's criterion (1963), except across a step: two lasting runs whose medians
 * differ by much more than either varies. Ramps end up in the level beside them. `loads` have their zero
 * taken off, and no step is under `least_step`. */
MILL_CHECKED enum mill_status mill_steps_find(const struct mill_levels *loads, struct mill_run pass,
                                              double least_step, const struct mill_cut_settings *settings,
                                              struct mill_runs *levels, struct mill_error *err);

#endif
