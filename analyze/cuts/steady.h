/* The steady part of one level of a pass. All functions take loads, which have their zero taken off. */
#ifndef MILL_ANALYZE_CUTS_STEADY_H
#define MILL_ANALYZE_CUTS_STEADY_H

#include "analyze/cuts/levels.h"
#include "analyze/cuts/settings.h"

/* The run without its ramps. They pass through every load and stay at none, so the level is the middle of
 * the shortest half of the loads (Rousseeuw, "Least median of squares regression", 1984). Never empty. */
struct mill_run mill_steady_find(const struct mill_levels *loads, struct mill_run run, double least_change,
                                 const struct mill_cut_settings *settings);

/* How far the fifths of a run differ, as a share of its load. */
double mill_steady_swell(const struct mill_levels *loads, struct mill_run run);

/* The load's steady rise from the start of a cut to its end, as a share of its middle. 0 if it does not rise
 * or fall all the way, and NaN if the cut is too short to tell. */
double mill_steady_rise(const struct mill_levels *loads, struct mill_run cut);

#endif
