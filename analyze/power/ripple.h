/* The time over which a power log must be averaged for its ripple and noise to die out. It is where the Allan
 * deviation (Allan, "Statistics of atomic frequency standards", 1966) falls to the least change that counts.
 * The deviation is taken from the median difference, which passes over the edges of the cuts. */
#ifndef MILL_ANALYZE_POWER_RIPPLE_H
#define MILL_ANALYZE_POWER_RIPPLE_H

#include "analyze/power/log.h"

struct mill_ripple {
    size_t bins;
    double share; /* of the mean power, that averaging over so many bins removes */
};

/* Gives `least_bins` and a share of 0 if there is nothing to remove. `scratch` has room for one number more
 * than the log has bins. */
struct mill_ripple mill_ripple_find(const struct mill_power_log *log, size_t least_bins, double resolution_w,
                                    double *scratch);

#endif
