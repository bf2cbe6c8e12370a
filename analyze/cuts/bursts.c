#include "analyze/cuts/bursts.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* The fences are set for a tile of blocks as long as a burst, from this many tiles on each side of it. */
enum { TILES_AROUND = 4, TILE_BLOCKS_MAX = 64, AROUND_MAX = (2 * TILES_AROUND + 1) * TILE_BLOCKS_MAX };

/* The range that is left when the `passed_over` highest and lowest blocks are passed over. */
static struct mill_extremes usual_range(const struct mill_extremes *extremes, struct mill_run around,
                                        size_t passed_over)
{
    double lows[AROUND_MAX];
    double highs[AROUND_MAX];
    size_t count = mill_run_length(around);
    for (size_t i = 0; i < count; i++) {
        lows[i] = extremes[around.first + i].low;
        highs[i] = extremes[around.first + i].high;
    }
    return (struct mill_extremes){ gsl_stats_select(lows, 1, count, passed_over),
                                   gsl_stats_select(highs, 1, count, count - 1 - passed_over) };
}

void mill_bursts_mark(const struct mill_levels *levels, const struct mill_extremes *extremes,
                      double least_range, const struct mill_cut_settings *settings, bool *is_burst)
{
    /* A burst may straddle the edge of a block. A short recording cannot spare a whole burst's length. */
    double burst_blocks = fmin(round(settings->burst_s / levels->block_s) + 1, TILE_BLOCKS_MAX);
    size_t tile = (size_t)fmin(fmax(2, burst_blocks), (double)levels->count / (2 * TILES_AROUND + 1));
    size_t reach = TILES_AROUND * tile;
    for (size_t first = 0; tile > 0 && first < levels->count; first += tile) {
        struct mill_run around = { first > reach ? first - reach : 0, first + tile + reach };
        around = mill_run_overlap(around, (struct mill_run){ 0, levels->count });
        struct mill_extremes usual = usual_range(extremes, around, tile);
        double margin = settings->burst_ranges * fmax(usual.high - usual.low, least_range);
        for (size_t i = first; i < first + tile && i < levels->count; i++)
            is_burst[i] |= extremes[i].high > usual.high + margin || extremes[i].low < usual.low - margin;
    }
}

void mill_levels_drop(struct mill_levels *levels, const bool *is_dropped)
{
    size_t count = levels->count;
    levels->count = 0;
    for (size_t i = 0; i < count; i++) {
        if (!is_dropped[i])
            mill_levels_add(levels, levels->span[i], levels->level[i]);
    }
}
