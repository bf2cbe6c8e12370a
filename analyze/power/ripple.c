#include "analyze/power/ripple.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "analyze/cuts/settings.h"
#include "analyze/signal/overview.h"
#include "base/number.h"

/* Anything slower is a series of cuts. */
#define PERIOD_MAX_S 5.0
/* The median of the absolute difference of two normal variables, in their standard deviation. */
#define MEDIAN_DIFFERENCE 0.954
/* Lengths are tried in steps of this share, which leaves at most half of it of a sine. */
#define LENGTH_STEP 0.03
enum { PLACES = 1001, PERIODS_MIN = 16 };

/* A lost bin repeats the one before it. */
static void accumulate(const struct mill_power_log *log, double mean_w, double *sums)
{
    double held_w = mean_w;
    sums[0] = 0;
    for (size_t i = 0; i < log->count; i++) {
        held_w = isnan(log->watts[i]) ? held_w : log->watts[i];
        sums[i + 1] = sums[i] + held_w;
    }
}

static double allan_deviation_w(const double *sums, size_t count, size_t bins)
{
    double differences[PLACES];
    size_t starts = count - 2 * bins + 1;
    size_t places = mill_smaller(starts, PLACES);
    for (size_t i = 0; i < places; i++) {
        const double *sum = sums + i * starts / places;
        differences[i] = fabs(sum[2 * bins] - 2 * sum[bins] + sum[0]) / (double)bins;
    }
    return gsl_stats_median(differences, 1, places) / MEDIAN_DIFFERENCE;
}

static struct mill_extremes extremes_of(const struct mill_power_log *log, size_t first, size_t bins)
{
    struct mill_extremes extremes = { INFINITY, -INFINITY };
    for (size_t i = first; i < first + bins; i++)
        extremes =
            (struct mill_extremes){ fmin(extremes.low, log->watts[i]), fmax(extremes.high, log->watts[i]) };
    return extremes;
}

/* Cycles are periodic too. But before or after them the power rests where their troughs are, while ripple
 * swings about the level at which the power would rest. */
static bool rests_at_troughs(const struct mill_power_log *log, size_t period)
{
    double lows[PLACES];
    double ranges[PLACES];
    size_t places = mill_smaller(log->count / period, PLACES);
    for (size_t i = 0; i < places; i++) {
        struct mill_extremes extremes = extremes_of(log, i * (log->count - period) / places, period);
        lows[i] = extremes.low;
        ranges[i] = extremes.high - extremes.low;
    }
    double trough_w = gsl_stats_median(lows, 1, places);
    double reach_w = mill_power_cut_settings.rest_share * gsl_stats_median(ranges, 1, places);
    size_t resting = 0;
    for (size_t i = 0; i < log->count && resting <= period; i++)
        resting = fabs(log->watts[i] - trough_w) < reach_w / 2 ? resting + 1 : 0;
    return resting > period && trough_w > reach_w / 2;
}

struct mill_ripple mill_ripple_find(const struct mill_power_log *log, size_t least_bins, double resolution_w,
                                    double *scratch)
{
    struct mill_ripple none = { least_bins, 0 };
    double mean_w = mill_bins_mean(log->watts, 0, log->count);
    double enough_w = fmax(mill_power_cut_settings.reading_share * fabs(mean_w), 1.1 * resolution_w);
    size_t most_bins = (size_t)fmin(PERIOD_MAX_S / log->bin_s, (double)log->count / PERIODS_MIN);
    accumulate(log, mean_w, scratch);

    struct mill_ripple best = none;
    double highest_w = 0;
    double lowest_w = INFINITY;
    for (size_t bins = least_bins; bins <= most_bins && lowest_w > enough_w;
         bins += 1 + (size_t)(LENGTH_STEP * (double)bins)) {
        double deviation_w = allan_deviation_w(scratch, log->count, bins);
        highest_w = fmax(highest_w, deviation_w);
        bool has_fallen = deviation_w <= enough_w || deviation_w < highest_w / 2;
        if (highest_w > enough_w && has_fallen && deviation_w < lowest_w) {
            best = (struct mill_ripple){ bins, highest_w / fabs(mean_w) };
            lowest_w = deviation_w;
        }
    }
    return best.share > 0 && rests_at_troughs(log, best.bins) ? none : best;
}
