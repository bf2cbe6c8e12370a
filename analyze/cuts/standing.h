/* What the blocks say of one cut: its load, its variation, and how it stands out of the air. */
#ifndef MILL_ANALYZE_CUTS_STANDING_H
#define MILL_ANALYZE_CUTS_STANDING_H

#include "analyze/cuts/windows.h"

/* The run must not be empty. */
struct mill_air_window mill_air_window_of(const struct mill_levels *levels, struct mill_run run);

/* Fills in all but the cut's pass, air and level, which must be set. `loads` have the zero taken off. */
void mill_cut_window_describe(struct mill_cut_window *cut, const struct mill_levels *loads,
                              struct mill_run whole, struct mill_run steady,
                              const struct mill_cut_settings *settings);

#endif
