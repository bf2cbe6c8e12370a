/* The stretches over which a slow signal rests, and the part of a power log in which the spindle runs. */
#ifndef MILL_ANALYZE_POWER_PLATEAUS_H
#define MILL_ANALYZE_POWER_PLATEAUS_H

#include "analyze/power/log.h"

struct mill_plateau {
    size_t first, end; /* bins */
    double level;
};

struct mill_plateaus {
    size_t count;
    struct mill_plateau *plateau;
    double *smooth; /* the signal's running median */
    double tolerance, resolution;
    double off_w; /* of the standing spindle; NaN if it is not seen */
    bool *is_running;
};

/* `least_share` of the signal's level is the smallest step that counts. Always call mill_plateaus_free
 * afterwards. */
MILL_CHECKED enum mill_status mill_plateaus_find(const struct mill_power_log *log, const double *values,
                                                 double least_share, struct mill_plateaus *plateaus,
                                                 struct mill_error *err);

/* Sets off_w and is_running, and drops the plateaus of standstill and of the spikes at start and stop. With
 * an `idle_w`, all well under it is standstill. */
void mill_plateaus_keep_running(const struct mill_power_log *log, double idle_w,
                                struct mill_plateaus *plateaus);

void mill_plateaus_free(struct mill_plateaus *plateaus);

/* Of the bins that have a value; NaN if none has. */
double mill_bins_mean(const double *values, size_t first, size_t end);

#endif
