/* Averages the cycles of a trochoidal recording into one. Each is placed by the centre of its load, then
 * moved by under half a revolution until its teeth line up with the others'. Its zero comes from the air on
 * its two sides. */
#ifndef MILL_ANALYZE_FORCES_TROCHOIDAL_H
#define MILL_ANALYZE_FORCES_TROCHOIDAL_H

#include "analyze/forces/repeats.h"

/* Release cut->notes even on failure. */
MILL_CHECKED enum mill_status mill_measure_cycles(const struct mill_selection *selection,
                                                  const struct mill_reduce_options *options,
                                                  const struct mill_repeats *repeats,
                                                  struct mill_measured_cut *cut, struct mill_error *err);

#endif
