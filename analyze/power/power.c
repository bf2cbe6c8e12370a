#include "analyze/power/power.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

#include "formats/result.h"

#define LEAST_STEP_SHARE 0.015
/* Of a cut's own net power: where it starts, and where its ramp ends. */
#define EDGE_SHARE 0.35
#define STEADY_SHARE 0.9
#define OWN_CUT_SHARE 0.2
#define IDLE_SHARE_MIN 0.08
enum { READINGS_MIN = 3 };

struct job {
    struct mill_power *power;
    struct mill_plateaus plateaus;
    double *scratch; /* a number for each bin */
    struct mill_notes *notes;
};

/* The lowest level at which the spindle spends a fair share of its time, up to a few seconds. */
static double lowest_level_w(const struct job *job)
{
    const struct mill_plateaus *plateaus = &job->plateaus;
    size_t size = 0;
    for (size_t i = 0; i < plateaus->count; i++) {
        for (size_t bin = plateaus->plateau[i].first; bin < plateaus->plateau[i].end; bin++)
            job->scratch[size++] = plateaus->plateau[i].level;
    }
    double rank = fmin(IDLE_SHARE_MIN * (double)size, fmax(READINGS_MIN, 0.5 / job->power->log.bin_s));
    return size > 0 ? gsl_stats_select(job->scratch, 1, size, (size_t)rank) : NAN;
}

/* The usual level among the bins near the lowest. A spindle that has just started idles differently, so the
 * last level counts if it is within a coarse meter's digit of that. */
static double idle_level_w(const struct job *job, size_t skipped_first, size_t skipped_end)
{
    const struct mill_power_log *log = &job->power->log;
    const struct mill_plateaus *plateaus = &job->plateaus;
    double lowest_w = lowest_level_w(job);
    double last_w = plateaus->count > 0 ? plateaus->plateau[plateaus->count - 1].level : NAN;
    bool takes_last = last_w > lowest_w && last_w < lowest_w + 1.5 * plateaus->resolution;
    double ceiling_w = lowest_w + 1.9 * plateaus->tolerance;
    size_t size = 0;
    for (size_t bin = 0; bin < log->count; bin++) {
        if (!plateaus->is_running[bin] || !(plateaus->smooth[bin] <= ceiling_w) ||
            (bin >= skipped_first && bin < skipped_end))
            continue;

        job->scratch[size++] = plateaus->smooth[bin];
    }
    if (size == 0)
        return NAN;
    double usual_w = takes_last ? last_w : gsl_stats_select(job->scratch, 1, size, size / 2);
    size = 0;
    for (size_t bin = 0; bin < log->count; bin++) {
        if (plateaus->is_running[bin] && fabs(plateaus->smooth[bin] - usual_w) <= plateaus->tolerance &&
            fabs(log->watts[bin] - usual_w) <= 1.5 * plateaus->tolerance)
            job->scratch[size++] = log->watts[bin];
    }
    return size > 0 ? mill_bins_mean(job->scratch, 0, size) : usual_w;
}

static void add_cut(struct job *job, size_t first, size_t end, double ramp_under_w)
{
    const struct mill_power_log *log = &job->power->log;
    struct mill_power_cut *cut = &job->power->cuts[job->power->cut_count++];
    *cut = (struct mill_power_cut){
        first, end, NAN, NAN, mill_bins_mean(log->watts, first, end) * (double)(end - first) * log->bin_s
    };
    size_t gaps = 0;
    for (size_t bin = first; bin < end; bin++) {
        cut->peak_w = fmax(cut->peak_w, log->peak_w[bin]);
        gaps += isnan(log->watts[bin]) ? 1 : 0;
    }
    if (gaps > 0)
        mill_note(job->notes, MILL_NOTE_GAPS, "a cut has gaps, which are taken to be at its mean power");
    size_t ramp_max = (end - first) / 5;
    while (first < cut->first + ramp_max && log->watts[first] < ramp_under_w &&
           log->watts[first] < log->watts[first + 1])
        first++;
    while (end + ramp_max > cut->end && log->watts[end - 1] < ramp_under_w &&
           log->watts[end - 1] < log->watts[end - 2])
        end--;
    cut->mean_w = mill_bins_mean(log->watts, first, end);
}

static double net_energy(const struct job *job, size_t first, size_t end)
{
    return end > first ? (mill_bins_mean(job->plateaus.smooth, first, end) - job->power->idle_w) *
                             (double)(end - first)
                       : 0;
}

/* A light stretch at either end is a ramp, unless it holds enough energy to be a cut of its own. */
static void trim_and_add(struct job *job, size_t first, size_t end)
{
    const size_t outer[] = { first, end };
    const double *smooth_w = job->plateaus.smooth;
    double idle_w = job->power->idle_w;
    double mean_w = mill_bins_mean(smooth_w, first, end);
    size_t size = 0;
    for (size_t bin = first; bin < end; bin++) {
        if (smooth_w[bin] >= mean_w * (1 - 1e-9))
            job->scratch[size++] = smooth_w[bin];
    }
    double net_w = (size > 0 ? gsl_stats_select(job->scratch, 1, size, size / 2) : mean_w) - idle_w;
    double edge_w = idle_w + fmin(EDGE_SHARE * net_w, 0.7 * (mean_w - idle_w));
    while (first + 1 < end && smooth_w[first] < edge_w)
        first++;
    while (end > first + 1 && smooth_w[end - 1] < edge_w)
        end--;
    double least = OWN_CUT_SHARE * net_energy(job, first, end);
    if (first >= outer[0] + READINGS_MIN && net_energy(job, outer[0], first) > least)
        add_cut(job, outer[0], first, -INFINITY);
    add_cut(job, first, end, idle_w + STEADY_SHARE * net_w);
    if (outer[1] >= end + READINGS_MIN && net_energy(job, end, outer[1]) > least)
        add_cut(job, end, outer[1], -INFINITY);
    if (first == 0 || end == job->power->log.count)
        mill_note(job->notes, MILL_NOTE_CUT_AT_END_OF_LOG,
                  "a cut reaches an end of the log, so it may be cut short, or the idle power may have "
                  "drifted; look at it with --plot");
}

static void find_cuts(struct job *job)
{
    const struct mill_power_log *log = &job->power->log;
    const struct mill_plateaus *plateaus = &job->plateaus;
    double threshold_w = job->power->idle_w + 1.2 * plateaus->tolerance;
    size_t least = log->count < 20 * log->bins_per_reading ? 1 : READINGS_MIN;
    for (size_t first = 0, end = 0; first < log->count; first = ++end) {
        while (end < log->count && plateaus->is_running[end] && plateaus->smooth[end] > threshold_w)
            end++;
        /* A last digit that flickers up for a moment is no cut. */
        bool is_flicker =
            mill_bins_mean(plateaus->smooth, first, end) < job->power->idle_w + 1.05 * plateaus->resolution &&
            (end - first) / log->bins_per_reading < 3 * (size_t)READINGS_MIN;
        if (end - first >= least && !is_flicker)
            trim_and_add(job, first, end);
    }
    if (job->power->cut_count == 0)
        mill_note(job->notes, MILL_NOTE_NO_CUT,
                  "no cut stands out, so all of it is taken as idle; if it is all cut, give from and to, and "
                  "if the meter reads 0 in the air, give idle as 0");
}

static enum mill_status take_window(struct job *job, struct mill_power_hints hints, struct mill_error *err)
{
    const struct mill_power_log *log = &job->power->log;
    double first = fmax(0, round((hints.from_s - log->first_s) / log->bin_s));
    double end = fmin((double)log->count, round((hints.to_s - log->first_s) / log->bin_s));
    if (!log->is_timed)
        return MILL_FAIL(err, MILL_EDATA, "a window needs times, and it has none; give rate");
    if (!(end > first) || isnan(mill_bins_mean(log->watts, (size_t)first, (size_t)end)))
        return MILL_FAIL(err, MILL_EDATA,
                         "from and to leave no readings; choose times between %.10g and %.10g s",
                         log->first_s, mill_power_time_s(job->power, log->count));
    job->power->idle_w = idle_level_w(job, (size_t)first, (size_t)end);
    add_cut(job, (size_t)first, (size_t)end, -INFINITY);
    return MILL_OK;
}

static enum mill_status measure(struct job *job, struct mill_power_hints hints, struct mill_error *err)
{
    struct mill_power *power = job->power;
    if (isnan(mill_bins_mean(power->log.watts, 0, power->log.count)))
        return MILL_FAIL(err, MILL_EDATA, "channel %s holds no readings; name another with power_channel",
                         power->log.channel);
    MILL_TRY(mill_plateaus_find(&power->log, power->log.watts, LEAST_STEP_SHARE, &job->plateaus, err));
    mill_plateaus_keep_running(&power->log, hints.idle_w, &job->plateaus);
    power->off_w = job->plateaus.off_w;
    if (isfinite(hints.from_s) || isfinite(hints.to_s))
        return take_window(job, hints, err);
    power->idle_w = idle_level_w(job, 0, 0);
    if (isnan(power->idle_w))
        return MILL_FAIL(err, MILL_EDATA,
                         "the power never rests at an idle level; give the cut's window with from and to, "
                         "and check idle if it is given");
    job->notes = hints.is_idle ? NULL : job->notes;
    find_cuts(job);
    return MILL_OK;
}

enum mill_status mill_power_measure(struct mill_power *power, struct mill_power_hints hints,
                                    struct mill_notes *notes, struct mill_error *err)
{
    struct job job = { .power = power,
                       .notes = notes,
                       .scratch = calloc(power->log.count + 1, sizeof(double)) };
    power->cuts = calloc(power->log.count + 1, sizeof *power->cuts);
    enum mill_status status = job.scratch && power->cuts ? measure(&job, hints, err) : MILL_FAIL_MEMORY(err);
    mill_plateaus_free(&job.plateaus);
    free(job.scratch);
    return status;
}

/* Of five or more, the first and the last are left out, as they may be lighter. */
double mill_power_over_cycles_w(const struct mill_power *power)
{
    size_t dropped = power->cut_count >= 5;
    return power->cut_count < 3 ? NAN
                                : mill_bins_mean(power->log.watts, power->cuts[dropped].first,
                                                 power->cuts[power->cut_count - 1].first);
}

double mill_power_time_s(const struct mill_power *power, size_t bin)
{
    return power->log.first_s + (double)bin * power->log.bin_s;
}

static bool is_periodic(const struct mill_power *power)
{
    double shortest = INFINITY;
    double longest = 0;
    for (size_t i = 1; i < power->cut_count; i++) {
        shortest = fmin(shortest, (double)(power->cuts[i].first - power->cuts[i - 1].first));
        longest = fmax(longest, (double)(power->cuts[i].first - power->cuts[i - 1].first));
    }
    return longest < 1.5 * shortest;
}

void mill_power_put(json_t *object, const struct mill_power *power, double mrr_mm3_s)
{
    double if_timed = power->log.is_timed ? 1 : NAN;
    mill_put_text(object, "channel", power->log.channel);
    mill_put_flag(object, "simulated", power->log.simulated);
    mill_put_number(object, "standstill_w", power->off_w);
    mill_put_number(object, "idle_w", power->idle_w);
    mill_put_number(object, "log_mean_w", mill_bins_mean(power->log.watts, 0, power->log.count));
    mill_put_number(object, "over_cycles_w", is_periodic(power) ? mill_power_over_cycles_w(power) : NAN);
    json_t *cuts = mill_put_array(object, "cuts");
    for (const struct mill_power_cut *cut = power->cuts; cut < power->cuts + power->cut_count; cut++) {
        json_t *out = mill_append_object(cuts);
        double duration_s = if_timed * (double)(cut->end - cut->first) * power->log.bin_s;
        mill_put_number(out, "start_s", if_timed * mill_power_time_s(power, cut->first));
        mill_put_number(out, "end_s", if_timed * mill_power_time_s(power, cut->end));
        mill_put_number(out, "mean_w", cut->mean_w);
        mill_put_number(out, "peak_w", cut->peak_w);
        mill_put_number(out, "net_w", cut->mean_w - power->idle_w);
        mill_put_number(out, "energy_j", if_timed * cut->energy_j);
        mill_put_number(out, "net_energy_j", cut->energy_j - power->idle_w * duration_s);
        mill_put_number(out, "specific_energy_j_mm3", cut->mean_w / mrr_mm3_s);
        mill_put_number(out, "net_specific_energy_j_mm3", (cut->mean_w - power->idle_w) / mrr_mm3_s);
    }
}

void mill_power_free(struct mill_power *power)
{
    mill_power_log_free(&power->log);
    free(power->cuts);
    *power = (struct mill_power){ 0 };
}
