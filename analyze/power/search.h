/* The cuts of a power log, as analyze/cuts finds them in each stretch in which the spindle runs at one
 * speed. */
#ifndef MILL_ANALYZE_POWER_SEARCH_H
#define MILL_ANALYZE_POWER_SEARCH_H

#include "analyze/power/blocks.h"

/* Spans are in the log's bins. */
struct mill_power_search {
    struct mill_power_blocks blocks;
    struct mill_cut_windows windows;
    struct mill_spans spikes;
    double standstill_w;    /* NaN if not seen */
    double idle_w;          /* the mean of all idling; NaN if there is none */
    bool may_be_start;      /* its one cut begins or ends with a spike, as the running of a spindle does */
    bool is_window_imposed; /* no cut stood out between from and to, so all of that time is the cut */
};

/* Always call mill_power_search_free afterwards. */
MILL_CHECKED enum mill_status mill_power_cuts_find(const struct mill_power_log *log,
                                                   const struct mill_power_options *options,
                                                   struct mill_power_search *search, struct mill_error *err);
void mill_power_search_free(struct mill_power_search *search);

#endif
