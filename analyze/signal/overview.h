/* A whole recording in a bounded number of bins, from one pass. Cuts are found on it and traces drawn from
 * it. */
#ifndef MILL_ANALYZE_SIGNAL_OVERVIEW_H
#define MILL_ANALYZE_SIGNAL_OVERVIEW_H

#include "formats/data/selection.h"

/* Of one channel's samples that were not lost. With a count of 0 the rest is NaN. */
struct mill_bin {
    double count, mean, variance, min, max;
};

struct mill_overview {
    size_t channel_count, bin_count;
    struct mill_span span;
    uint64_t frames_per_bin; /* the last bin may hold fewer */
    struct mill_bin *bins;   /* [bin * channel_count + channel] */
};

MILL_CHECKED enum mill_status mill_overview_scan(const struct mill_selection *selection,
                                                 struct mill_span span, size_t bins_max,
                                                 struct mill_overview *overview, struct mill_error *err);

/* A copy with at most `bins_max` bins. */
MILL_CHECKED enum mill_status mill_overview_thin(const struct mill_overview *overview, size_t bins_max,
                                                 struct mill_overview *thinned, struct mill_error *err);

/* Pools one channel between two frames. A bin that lies partly inside counts in proportion. */
struct mill_bin mill_overview_pool(const struct mill_overview *overview, size_t channel, double first_frame,
                                   double end_frame);

/* The lowest and the highest sample of one channel. */
struct mill_extremes {
    double low, high;
};

/* Over every bin that the span touches. */
struct mill_extremes mill_overview_extremes(const struct mill_overview *overview, size_t channel,
                                            struct mill_span span);

/* Empties every bin that the span touches. */
void mill_overview_erase(struct mill_overview *overview, struct mill_span span);

void mill_overview_free(struct mill_overview *overview);

#endif
