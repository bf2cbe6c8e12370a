/* Where each cut lies in a recording, with its steady part and the air that gives its zero. */
#ifndef MILL_ANALYZE_SIGNAL_WINDOWS_H
#define MILL_ANALYZE_SIGNAL_WINDOWS_H

#include "analyze/signal/levels.h"

enum { MILL_BEFORE, MILL_AFTER, MILL_SIDES };

struct mill_air_window {
    bool found;
    struct mill_span span;
    struct mill_level level;
};

struct mill_cut_window {
    struct mill_span whole, steady;
    struct mill_level level; /* of the steady part */
    struct mill_air_window air[MILL_SIDES];
    double heavier; /* the load that a tenth of the cut exceeds, over the steady one; NaN if not looked for */
    double rise;    /* of the load through the cut, as a share of its middle; 0 unless it is steady in that */
    double energy, centre; /* the sum of the squared load over the whole cut, and the frame at its middle */
};

struct mill_windows {
    size_t count;
    struct mill_cut_window *cuts;
    bool is_whole_file;  /* nothing stood out from the rest, so the file is all cut or all air */
    size_t disturbances; /* stretches too short or too faint for a cut */
};

/* With `chosen`, that span is the one cut and only its air is looked for. There is always at least
 * one cut. */
MILL_CHECKED enum mill_status mill_windows_find(const struct mill_levels *levels, double rate_hz,
                                                const struct mill_span *chosen, struct mill_windows *windows,
                                                struct mill_error *err);
void mill_windows_free(struct mill_windows *windows);

#endif
