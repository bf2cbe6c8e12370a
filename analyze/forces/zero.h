/* The zero and the drift of a cut, from the air beside it. */
#ifndef MILL_ANALYZE_FORCES_ZERO_H
#define MILL_ANALYZE_FORCES_ZERO_H

#include "analyze/signal/fold.h"
#include "analyze/signal/windows.h"

/* `sides` is the value of the key `zero`. Air that is not used, or that turns out to be light cutting, is
 * struck from the window. Warns when the zero or the drift stays unknown. */
MILL_CHECKED enum mill_status mill_zero_find(const struct mill_selection *selection, const char *sides,
                                             double rpm, struct mill_cut_window *window,
                                             struct mill_zero_line *zero, struct mill_notes *notes,
                                             struct mill_error *err);

#endif
