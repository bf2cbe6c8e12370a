/* Which rests are air, or for power, idling. Neither the zero, the drift nor the size of a cut is known.
 *
 * One rest is taken as air to start with. From there the air is followed both ways: the next air is the rest
 * at which the signal has come back. */
#ifndef MILL_ANALYZE_CUTS_AIR_H
#define MILL_ANALYZE_CUTS_AIR_H

#include "analyze/cuts/merge.h"
#include "analyze/cuts/rests.h"

/* The rest that is most surely air: the calmest, or for a signal that only rises, the lowest. There must be a
 * rest. */
size_t mill_air_start(const struct mill_levels *levels, const struct mill_rests *rests,
                      const struct mill_cut_settings *settings);

/* Gives the air in order of time, following it from the rest `start`. */
MILL_CHECKED enum mill_status mill_air_follow(const struct mill_levels *levels,
                                              const struct mill_rests *rests, size_t start,
                                              const struct mill_cut_settings *settings, struct mill_runs *air,
                                              struct mill_error *err);

/* The least change from a reading that counts, whatever the scatter. */
double mill_least_change(const struct mill_levels *levels, const struct mill_cut_settings *settings,
                         struct mill_level reading);

#endif
