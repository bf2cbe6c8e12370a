/* Bottom-up segmentation (Keogh, Chu, Hart and Pazzani, "An online algorithm for segmenting time series",
 * 2001). Every block starts as a run of its own, and the two neighbours that are cheapest to join are joined,
 * again and again. It takes n log n steps. */
#ifndef MILL_ANALYZE_CUTS_MERGE_H
#define MILL_ANALYZE_CUTS_MERGE_H

#include "analyze/cuts/levels.h"

struct mill_runs {
    size_t count;
    struct mill_run *run; /* the caller frees it */
};

struct mill_merge_rule {
    /* Of joining two neighbours. INFINITY keeps them apart, until one of them grows. */
    double (*cost)(void *context, struct mill_run left, struct mill_run right);
    void (*join)(void *context, struct mill_run left, struct mill_run right);
    void *context;
};

/* Splits `all`, which must not be empty, into the runs that are left when no neighbours may be joined. */
MILL_CHECKED enum mill_status mill_merge_runs(struct mill_run all, const struct mill_merge_rule *rule,
                                              struct mill_runs *runs, struct mill_error *err);

#endif
