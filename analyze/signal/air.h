/* Tells air from cutting, with no knowledge of the zero, the drift or the size of the force.
 *
 * Air rests, and has the least ripple. But so does a cut whose teeth add up to a constant force, so a resting
 * stretch counts only if the force comes back to about where the air before it was. */
#ifndef MILL_ANALYZE_SIGNAL_AIR_H
#define MILL_ANALYZE_SIGNAL_AIR_H

#include "analyze/signal/levels.h"

enum { MILL_AIR_STEPS_MIN = 3 };

struct mill_air_step {

    bool is_calm, is_air;
};

struct mill_air {
    struct mill_air_step *step; /* one for each step of the levels */
    struct mill_level *load;    /* each step's level, with the zero and the noise taken off */
    double noise_n, largest_load_n;
};

MILL_CHECKED enum mill_status mill_air_find(const struct mill_levels *levels, double rate_hz,
                                            struct mill_air *air, struct mill_error *err);
void mill_air_free(struct mill_air *air);

double mill_load_n(struct mill_level load);

#endif
