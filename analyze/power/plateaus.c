#include "analyze/power/plateaus.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stddef.h>
#include <stdlib.h>

#define SPIKE_MAX_S 5.0
/* A spike reaches this many times the level that follows it. */
#define SPIKE_RATIO 2.0
#define NEAR_ZERO_SHARE 0.05
enum { MEDIAN_REACH = 2, READINGS_MIN = 3 };

double mill_bins_mean(const double *values, size_t first, size_t end)
{
    double sum = 0;
    double count = 0;
    for (size_t i = first; i < end; i++) {
        sum += isnan(values[i]) ? 0 : values[i];
        count += isnan(values[i]) ? 0 : 1;
    }
    return sum / count;
}

/* A gap takes the value before it. */
static void smooth(const double *values, size_t count, size_t reach, double *out)
{
    for (size_t i = 0; i < count; i++) {
        double window[2 * MEDIAN_REACH + 1];
        size_t size = 0;
        size_t own_reach = (size_t)fmin((double)reach, fmin((double)i, (double)(count - 1 - i)));
        for (size_t k = i - own_reach; k <= i + own_reach; k++) {
            window[size] = values[k];
            size += isnan(values[k]) ? 0 : 1;
        }
        out[i] = i > 0 ? out[i - 1] : NAN;
        if (size > 0)
            out[i] = gsl_stats_select(window, 1, size, size / 2);
    }
}

/* The noise is measured over a few readings, since a meter's own are held for several bins. */
static void measure_noise(const double *values, size_t count, size_t lag, double least_share,
                          struct mill_plateaus *plateaus, double *scratch)
{
    size_t size = 0;
    double least_step = INFINITY;
    double mean = fabs(mill_bins_mean(values, 0, count));
    for (size_t i = lag; i < count; i++) {
        /* A standing spindle has no noise. */
        if (fabs(values[i]) + fabs(values[i - lag]) < 0.01 * mean)
            continue;
        scratch[size] = fabs(values[i] - values[i - lag]);
        least_step = scratch[size] > 1e-9 * fabs(values[i]) ? fmin(least_step, scratch[size]) : least_step;
        size += isnan(scratch[size]) ? 0 : 1;
    }
    double largest_step = 0;
    bool is_quantized = true;
    for (size_t i = 0; i < size; i++) {
        largest_step = fmax(largest_step, scratch[i]);
        is_quantized &= fabs(remainder(scratch[i] / least_step, 1)) < 1e-3;
    }
    /* Two quantiles of a normal noise's steps. The lower holds where the power is mostly on the move. */
    double noise = 0;
    if (size > 4 * lag * READINGS_MIN || 2 * size > count)
        noise = fmin(gsl_stats_select(scratch, 1, size, 2 * size / 5) / 0.74,
                     3 * gsl_stats_select(scratch, 1, size, size / 7) / 0.25);
    /* A coarse meter flickers by its last digit. The few large steps of a clean signal are no such thing. */
    double digit = pow(10, round(log10(least_step)));
    bool is_digit = fabs(least_step / digit - 1) < 1e-3 || least_step < 0.02 * largest_step;
    plateaus->resolution = is_quantized && is_digit && largest_step > 3.5 * least_step ? least_step : 0;
    plateaus->tolerance = fmax(fmax(3.5 * noise, 0.5 * plateaus->resolution), least_share * mean);
}

enum mill_status mill_plateaus_find(const struct mill_power_log *log, const double *values,
                                    double least_share, struct mill_plateaus *plateaus,
                                    struct mill_error *err)
{
    *plateaus = (struct mill_plateaus){ .off_w = NAN,
                                        .plateau = calloc(log->count + 1, sizeof *plateaus->plateau),
                                        .smooth = calloc(log->count + 1, sizeof(double)),
                                        .is_running = calloc(log->count + 1, sizeof(bool)) };
    if (!plateaus->plateau || !plateaus->smooth || !plateaus->is_running)
        return MILL_FAIL_MEMORY(err);
    bool is_short = log->count < 20 * log->bins_per_reading;
    measure_noise(values, log->count, log->bins_per_reading * (log->bin_s < 0.2 && !is_short ? 3 : 1),
                  least_share, plateaus, plateaus->smooth);
    if (is_short)
        plateaus->tolerance = fmin(plateaus->tolerance, 0.1 * fabs(mill_bins_mean(values, 0, log->count)));
    smooth(values, log->count, is_short || log->bins_per_reading > 1 ? 0 : MEDIAN_REACH, plateaus->smooth);
    for (size_t first = 0, end = 1; first < log->count; first = end++) {
        double level = plateaus->smooth[first];
        for (; end < log->count && fabs(plateaus->smooth[end] - level) <= plateaus->tolerance; end++)
            level += (plateaus->smooth[end] - level) / (double)(end - first + 1);
        if (end - first >= (is_short ? 1 : READINGS_MIN) && !isnan(level))
            plateaus->plateau[plateaus->count++] = (struct mill_plateau){ first, end, level };
    }
    return MILL_OK;
}

static bool is_brief(const struct mill_power_log *log, const struct mill_plateau *plateau)
{
    double bins = (double)(plateau->end - plateau->first);
    return bins * log->bin_s <= SPIKE_MAX_S && bins < 0.15 * (double)log->count;
}

/* Whether the way from a plateau at one end of the log to the next lasting one overshoots it, or dips under
 * zero. */
static bool spikes_beside(const struct mill_power_log *log, const struct mill_plateaus *plateaus,
                          size_t index, ptrdiff_t stride)
{
    const struct mill_plateau *low = &plateaus->plateau[index];
    const struct mill_plateau *next = low;
    for (index += (size_t)stride; index < plateaus->count; index += (size_t)stride) {
        next = &plateaus->plateau[index];
        if (!is_brief(log, next) && next->level > low->level + plateaus->tolerance)
            break;
    }
    if (index >= plateaus->count)
        return false;
    bool spikes = false;
    size_t end = (stride > 0 ? next->first : low->first) + MEDIAN_REACH;
    for (size_t i = (size_t)fmax(MEDIAN_REACH, (double)(stride > 0 ? low->end : next->end)) - MEDIAN_REACH;
         i < end && i < log->count; i++)
        spikes |= log->watts[i] > SPIKE_RATIO * next->level || log->watts[i] < -plateaus->tolerance;
    size_t between = stride > 0 ? next->first - low->end : low->first - next->end;
    return spikes && (double)between * log->bin_s <= 3 * SPIKE_MAX_S;
}

static double find_off_w(const struct mill_power_log *log, const struct mill_plateaus *plateaus)
{
    double off_w = NAN;
    double lowest_w = INFINITY;
    double highest_w = 0;
    double brief_w = 0;
    for (size_t i = 0; i < plateaus->count; i++) {
        lowest_w = plateaus->plateau[i].level > -plateaus->tolerance
                       ? fmin(lowest_w, plateaus->plateau[i].level)
                       : lowest_w;
        highest_w =
            is_brief(log, &plateaus->plateau[i]) ? highest_w : fmax(highest_w, plateaus->plateau[i].level);
        brief_w = fmax(brief_w, plateaus->plateau[i].level);
    }
    highest_w = highest_w > plateaus->tolerance ? highest_w : brief_w;
    if (plateaus->count > 1 && spikes_beside(log, plateaus, 0, 1))
        off_w = plateaus->plateau[0].level;
    if (plateaus->count > 1 && spikes_beside(log, plateaus, plateaus->count - 1, -1))
        off_w = fmax(off_w, plateaus->plateau[plateaus->count - 1].level);
    bool is_near_zero =
        highest_w > 2 * plateaus->tolerance &&
        lowest_w < fmin(NEAR_ZERO_SHARE * highest_w, fmax(plateaus->tolerance, 0.01 * highest_w));
    return isnan(off_w) && is_near_zero ? lowest_w : off_w;
}

/* From a standstill inwards, up to the first plateau that is no spike. */
static size_t count_spikes(const struct mill_power_log *log, const struct mill_plateau *outermost,
                           ptrdiff_t stride, size_t count)
{
    size_t lasting = 0;
    while (lasting < count && is_brief(log, outermost + stride * (ptrdiff_t)lasting))
        lasting++;
    size_t spikes = 0;
    for (size_t i = 0; i + 1 < count && i < lasting; i++) {
        const struct mill_plateau *plateau = outermost + stride * (ptrdiff_t)i;
        size_t away = stride > 0 ? plateau->end - outermost->first : outermost->end - plateau->first;
        if ((double)away * log->bin_s <= SPIKE_MAX_S && plateau->level > 1.2 * plateau[stride].level &&
            (i == 0 || spikes == i || plateau[-stride].level < plateau[stride].level / 2))
            spikes = i + 1;
    }
    return spikes;
}

void mill_plateaus_keep_running(const struct mill_power_log *log, double idle_w,
                                struct mill_plateaus *plateaus)
{
    plateaus->off_w = find_off_w(log, plateaus);
    if (fabs(plateaus->off_w - idle_w) <= plateaus->tolerance + 0.1 * idle_w)
        plateaus->off_w = NAN;
    double stands_under_w = fmax(plateaus->off_w + plateaus->tolerance, 0.7 * idle_w - plateaus->tolerance);
    struct mill_plateau *all = plateaus->plateau;
    size_t kept = 0;
    for (size_t first = 0, end = 0; first < plateaus->count; first = ++end) {
        while (end < plateaus->count && !(all[end].level <= stands_under_w))
            end++;
        if (end == first)
            continue;
        bool starts = first > 0 || (isfinite(stands_under_w) && end < plateaus->count);
        size_t from = first + (first > 0 ? count_spikes(log, &all[first], 1, end - first) : 0);
        size_t to = end - (end < plateaus->count ? count_spikes(log, &all[end - 1], -1, end - from) : 0);
        size_t last_bin = end < plateaus->count || isfinite(stands_under_w) ? all[to - 1].end : log->count;
        for (size_t bin = starts ? all[from].first : 0; bin < last_bin; bin++)
            plateaus->is_running[bin] = true;
        while (from < to)
            all[kept++] = all[from++];
    }
    for (size_t bin = 0; bin < log->count && plateaus->count == 0; bin++)
        plateaus->is_running[bin] = true;
    plateaus->count = kept;
}

void mill_plateaus_free(struct mill_plateaus *plateaus)
{
    free(plateaus->plateau);
    free(plateaus->smooth);
    free(plateaus->is_running);
}
