/* A power log reduced to its idle level and its cuts. */
#ifndef MILL_ANALYZE_POWER_POWER_H
#define MILL_ANALYZE_POWER_POWER_H

#include "analyze/power/plateaus.h"

struct mill_power_cut {
    size_t first, end;               /* bins */
    double mean_w, peak_w, energy_j; /* the mean leaves the ramps out */
};

struct mill_power {
    struct mill_power_log log;
    double idle_w, off_w; /* NaN if not seen */
    size_t cut_count;
    struct mill_power_cut *cuts;
};

/* In the log's own time, each NaN if not given. The idle power only helps to tell idling from standing. */
struct mill_power_hints {
    double from_s, to_s, idle_w;
    bool is_idle; /* no cut is expected */
};

/* `power->log` must be read. Always call mill_power_free afterwards. */
MILL_CHECKED enum mill_status mill_power_measure(struct mill_power *power, struct mill_power_hints hints,
                                                 struct mill_notes *notes, struct mill_error *err);

/* Over whole cycles, if there are three cuts or more; else NaN. */
double mill_power_over_cycles_w(const struct mill_power *power);

double mill_power_time_s(const struct mill_power *power, size_t bin);

/* `mrr_mm3_s`, while it cuts, may be NaN. */
void mill_power_put(json_t *object, const struct mill_power *power, double mrr_mm3_s);
void mill_power_free(struct mill_power *power);

#endif
