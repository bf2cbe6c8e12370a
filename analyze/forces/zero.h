/* The zero and the drift of a cut, from the air beside it. */
#ifndef MILL_ANALYZE_FORCES_ZERO_H
#define MILL_ANALYZE_FORCES_ZERO_H

#include "analyze/cuts/windows.h"
#include "analyze/forces/options.h"
#include "analyze/signal/synchronous_average.h"

/* Air that the options do not use is struck from the window. A note says when the zero or the drift stays
 * unknown. `shows_speed` tells that the cut has a spindle's lines, which its air has not. */
struct mill_zero_line mill_zero_find(const struct mill_reduce_options *options, bool shows_speed,
                                     struct mill_cut_window *window, struct mill_notes *notes);

#endif
