#include "analyze/power/blocks.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

#include "analyze/cuts/bursts.h"
#include "analyze/power/ripple.h"

/* A meter that holds its reading for longer than this only writes when the power changes. */
#define HOLD_MAX_S 5.0
enum { BLOCKS_MIN = 60, FLICKERS_MIN = 6 };

/* The usual number of bins over which a reading stays the same. */
static size_t held_bins(const struct mill_power_log *log, double *lengths)
{
    size_t count = 0;
    for (size_t first = 0, end = 1; first < log->count; first = end++) {
        while (end < log->count &&
               fabs(log->watts[end] - log->watts[first]) <= 1e-9 * fabs(log->watts[first]))
            end++;
        if (end - first > 1)
            lengths[count++] = (double)(end - first);
    }
    if (count < BLOCKS_MIN / 2)
        return 1;
    double held = gsl_stats_median(lengths, 1, count);
    bool is_usual = held * (double)count > (double)log->count / 4;
    return is_usual
               ? (size_t)fmax(1, fmin(held, fmin(HOLD_MAX_S / log->bin_s, (double)log->count / BLOCKS_MIN)))
               : 1;
}

/* The last digit of a coarse meter, or 0. The few large steps of a clean signal are no such thing. */
static double resolution_w(const struct mill_power_log *log)
{
    double least = INFINITY;
    double largest = 0;
    for (size_t i = 1; i < log->count; i++) {
        double step = fabs(log->peak_w[i] - log->peak_w[i - 1]);
        if (step > 1e-9 * fabs(log->peak_w[i]))
            least = fmin(least, step);
        largest = fmax(largest, step);
    }
    size_t flickers = 0;
    for (size_t i = 1; i < log->count; i++) {
        double steps = fabs(log->peak_w[i] - log->peak_w[i - 1]) / least;
        if (fabs(remainder(steps, 1)) > 1e-3)
            return 0;
        flickers += fabs(steps - 1) < 0.5;
    }
    double digit = pow(10, round(log10(least)));
    bool is_digit = fabs(least / digit - 1) < 1e-3 || flickers >= FLICKERS_MIN;
    return is_digit && largest > 3.5 * least ? least : 0;
}

/* A block is never exactly a period long, and what it leaves of the ripple would beat slowly, like a row of
 * cuts. Weights that fall off over a block on each side square that remainder. */
static double tapered_mean_w(const struct mill_power_log *log, size_t first, size_t bins)
{
    double middle = (double)first + (double)(bins - 1) / 2;
    middle = fmin(fmax(middle, (double)bins - 1), (double)(log->count - bins));
    double sum_w = 0;
    double weights = 0;
    for (size_t i = (size_t)ceil(middle - (double)bins + 0.5);
         (double)i < middle + (double)bins && i < log->count; i++) {
        double weight = isnan(log->watts[i]) ? 0 : (double)bins - fabs((double)i - middle);
        sum_w += weight > 0 ? weight * log->watts[i] : 0;
        weights += weight;
    }
    return sum_w / weights;
}

enum mill_status mill_power_blocks_measure(const struct mill_power_log *log, bool keeps_cycles,
                                           struct mill_power_blocks *blocks, struct mill_error *err)
{
    *blocks = (struct mill_power_blocks){ 0 };
    double *scratch = calloc(log->count + 1, sizeof *scratch);
    if (!scratch)
        return MILL_FAIL_MEMORY(err);
    double resolution = resolution_w(log);
    struct mill_ripple ripple = { .bins = held_bins(log, scratch) };
    if (!keeps_cycles)
        ripple = mill_ripple_find(log, ripple.bins, resolution, scratch);
    free(scratch);

    blocks->ripple_share = ripple.share;
    MILL_TRY(
        mill_levels_start(&blocks->levels, log->count / ripple.bins, (double)ripple.bins * log->bin_s, err));
    blocks->levels.resolution = resolution / sqrt((double)ripple.bins);
    for (size_t first = 0; first + ripple.bins <= log->count; first += ripple.bins) {
        double mean_w = mill_bins_mean(log->watts, first, first + ripple.bins);
        if (isfinite(mean_w) && ripple.share > 0 && ripple.bins > 2)
            mean_w = tapered_mean_w(log, first, ripple.bins);
        if (isfinite(mean_w))
            mill_levels_add(&blocks->levels, (struct mill_span){ first, first + ripple.bins },
                            (struct mill_level){ { mean_w } });
    }
    return MILL_OK;
}

enum mill_status mill_power_spikes_drop(struct mill_levels *levels, struct mill_spans *spikes,
                                        struct mill_error *err)
{
    const struct mill_cut_settings *settings = &mill_power_cut_settings;
    struct mill_extremes *extremes = calloc(levels->count + 1, sizeof *extremes);
    bool *is_spike = calloc(levels->count + 1, sizeof *is_spike);
    enum mill_status status = extremes && is_spike ? MILL_OK : MILL_FAIL_MEMORY(err);
    if (status == MILL_OK) {
        for (size_t i = 0; i < levels->count; i++)
            extremes[i] = (struct mill_extremes){ levels->level[i].part[0], levels->level[i].part[0] };
        double usual_w = fabs(mill_levels_median(levels, (struct mill_run){ 0, levels->count }).part[0]);
        double least_range_w = fmax(levels->resolution, settings->step_share * usual_w);
        mill_bursts_mark(levels, extremes, least_range_w, settings, is_spike);
    }
    for (size_t i = 0; i < levels->count && status == MILL_OK; i++) {
        if (is_spike[i])
            status = mill_spans_add(spikes, levels->span[i], err);
    }
    if (status == MILL_OK)
        mill_levels_drop(levels, is_spike);
    free(extremes);
    free(is_spike);
    return status;
}

double mill_power_mean_w(const struct mill_levels *levels, struct mill_run run)
{
    double sum_w = 0;
    for (size_t i = run.first; i < run.end; i++)
        sum_w += levels->level[i].part[0];
    return sum_w / (double)mill_run_length(run);
}

struct mill_levels mill_levels_part(const struct mill_levels *levels, struct mill_run run)
{
    struct mill_levels part = *levels;
    part.count = mill_run_length(run);
    part.level += run.first;
    part.span += run.first;
    return part;
}

void mill_levels_leave_out(struct mill_levels *levels, const struct mill_spans *spans)
{
    size_t count = levels->count;
    size_t next = 0;
    levels->count = 0;
    for (size_t i = 0; i < count; i++) {
        while (next < spans->count && spans->span[next].end <= levels->span[i].first)
            next++;
        if (next == spans->count || spans->span[next].first >= levels->span[i].end)
            mill_levels_add(levels, levels->span[i], levels->level[i]);
    }
}

enum mill_status mill_power_rests_find(const struct mill_levels *levels, struct mill_rests *rests,
                                       struct mill_error *err)
{
    const struct mill_cut_settings *settings = &mill_power_cut_settings;
    MILL_TRY(mill_rests_find(levels, settings, rests, err));
    size_t level_blocks = mill_levels_blocks_in(levels, settings->level_s) + MILL_RUN_BLOCKS_MIN;
    size_t kept = rests->count > 0;
    for (size_t i = 1; i < rests->count; i++) {
        const struct mill_rest *rest = &rests->rest[i];
        const struct mill_rest *before = &rests->rest[kept - 1];
        bool is_dip =
            rest->level.part[0] < before->level.part[0] && mill_run_length(rest->run) < level_blocks;
        bool is_restless = rest->level_scatter > fmax(settings->same_scatters * before->level_scatter,
                                                      settings->step_share * before->level.part[0]);
        if (!is_dip || !is_restless)
            rests->rest[kept++] = *rest;
    }
    rests->count = kept;
    return MILL_OK;
}
