/* A power log as the row of blocks in which cuts are searched. A block's span is in the log's bins. */
#ifndef MILL_ANALYZE_POWER_BLOCKS_H
#define MILL_ANALYZE_POWER_BLOCKS_H

#include "analyze/cuts/windows.h"
#include "analyze/power/log.h"

struct mill_power_blocks {
    struct mill_levels levels;
    double ripple_share; /* of the mean power, that the blocks have averaged out; 0 if there was none */
};

/* A block is as long as a held reading, or as the ripple's period. With `keeps_cycles`, nothing periodic is
 * taken for ripple. Always call mill_levels_free afterwards. */
MILL_CHECKED enum mill_status mill_power_blocks_measure(const struct mill_power_log *log, bool keeps_cycles,
                                                        struct mill_power_blocks *blocks,
                                                        struct mill_error *err);

/* Takes short spikes out of the row, and adds them to `spikes`. */
MILL_CHECKED enum mill_status mill_power_spikes_drop(struct mill_levels *levels, struct mill_spans *spikes,
                                                     struct mill_error *err);

/* The mean of some blocks. */
double mill_power_mean_w(const struct mill_levels *levels, struct mill_run run);

/* The blocks of a run as a row of their own, which borrows them. */
struct mill_levels mill_levels_part(const struct mill_levels *levels, struct mill_run run);

/* Takes the blocks that lie in the spans out of the row. */
void mill_levels_leave_out(struct mill_levels *levels, const struct mill_spans *spans);

/* As mill_rests_find, without the brief and restless dips that a braking spindle leaves. */
MILL_CHECKED enum mill_status mill_power_rests_find(const struct mill_levels *levels,
                                                    struct mill_rests *rests, struct mill_error *err);

#endif
