/* Spots a channel that ran into the end of its range, without knowing the range: samples pile up on one
 * value. */
#ifndef MILL_ANALYZE_SIGNAL_CLIPPING_H
#define MILL_ANALYZE_SIGNAL_CLIPPING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* One end of a channel. Start from { 0 }; to watch the lower end, give it negated values. */
struct mill_clip_watch {
    double top, second; /* the two highest different values */
    uint64_t top_count, second_count, run, longest_run, total;
};

void mill_clip_watch_add(struct mill_clip_watch *watch, double value);

/* Values at a stride, each to be taken with `sign`, and the highest of them then. */
struct mill_clip_row {
    const double *values;
    size_t count, stride;
    double sign, highest;
};

void mill_clip_watch_add_row(struct mill_clip_watch *watch, struct mill_clip_row row);
bool mill_clip_watch_is_clipped(const struct mill_clip_watch *watch);

#endif
