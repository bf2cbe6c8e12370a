/* A force recording as a row of steps, each a whole number of revolutions long, so that the teeth average
 * out. */
#ifndef MILL_ANALYZE_SIGNAL_LEVELS_H
#define MILL_ANALYZE_SIGNAL_LEVELS_H

#include "analyze/revolution.h"
#include "analyze/signal/overview.h"

/* A step's mean force in x, y and z, then its ripple: the RMS about that mean, over all axes. */
enum { MILL_RIPPLE = MILL_AXES, MILL_LEVEL_PARTS };

struct mill_level {
    double part_n[MILL_LEVEL_PARTS];
};

struct mill_steps {
    size_t first, end;
};

struct mill_levels {
    size_t count;
    double frames_per_step;
    uint64_t frames;
    struct mill_level *level;
    double *scratch; /* room for one number a step */
};

/* `frames_per_turn` may be NaN. A step that lost samples repeats its neighbour. */
MILL_CHECKED enum mill_status mill_levels_measure(const struct mill_overview *overview, double rate_hz,
                                                  double frames_per_turn, struct mill_levels *levels,
                                                  struct mill_error *err);
void mill_levels_free(struct mill_levels *levels);

/* Each part's median over some steps, of which there must be at least one. */
struct mill_level mill_levels_median(const struct mill_levels *levels, struct mill_steps steps);

/* The last step takes in the frames that fill no whole one. */
struct mill_span mill_levels_span(const struct mill_levels *levels, struct mill_steps steps);

/* Over the first `parts` parts: MILL_AXES leaves the ripple out. */
double mill_level_distance_n(struct mill_level first, struct mill_level second, size_t parts);

#endif
