/* The air of a search: the stretches that the user gives as the zero, and those that are found. */
#ifndef MILL_ANALYZE_CUTS_ZERO_WINDOWS_H
#define MILL_ANALYZE_CUTS_ZERO_WINDOWS_H

#include "analyze/cuts/passes.h"

/* Sets search->air, which the caller frees. The air is followed from the first of the `given` spans that lies
 * on a rest, or with none given, from the rest that is most surely air. The given spans are air in any case,
 * and must be in order of time. */
MILL_CHECKED enum mill_status mill_air_find(struct mill_pass_search *search, const struct mill_rests *rests,
                                            const struct mill_span *given, size_t count,
                                            struct mill_error *err);

/* Gives each cut the nearest of the given spans on each side as its air. With none given, it does nothing. */
void mill_zero_windows_apply(const struct mill_levels *levels, const struct mill_span *given, size_t count,
                             struct mill_cut_windows *windows);

#endif
