/* Bursts of bad samples, knocks and spikes: brief values far outside the range of the signal around them.
 * These are Tukey's fences (Exploratory Data Analysis, 1977), set on the extremes of the blocks. */
#ifndef MILL_ANALYZE_CUTS_BURSTS_H
#define MILL_ANALYZE_CUTS_BURSTS_H

#include "analyze/cuts/levels.h"
#include "analyze/cuts/settings.h"
#include "analyze/signal/overview.h"

/* Sets is_burst for the blocks in which this channel has one, and leaves the other flags as they are. The
 * range counts as at least `least_range`. */
void mill_bursts_mark(const struct mill_levels *levels, const struct mill_extremes *extremes,
                      double least_range, const struct mill_cut_settings *settings, bool *is_burst);

/* Takes the marked blocks out of the row. */
void mill_levels_drop(struct mill_levels *levels, const bool *is_dropped);

#endif
