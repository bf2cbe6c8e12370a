/* Reasons to distrust a measured cut. */
#ifndef MILL_ANALYZE_FORCES_CUT_CHECKS_H
#define MILL_ANALYZE_FORCES_CUT_CHECKS_H

#include "analyze/forces/measured_cut.h"
#include "analyze/signal/synchronous_average.h"

/* Adds to the cut's notes, and sets `clipped` and `imbalance_percent`. */
void mill_cut_checks_run(const struct mill_selection *selection, struct mill_spindle spindle,
                         const struct mill_spectral_lines *lines,
                         const struct mill_synchronous_average *average, struct mill_measured_cut *cut);

#endif
