#include "analyze/power/running.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

#include "analyze/cuts/settings.h"

/* Speeds that differ by less than this share are one speed. */
#define SAME_SPEED 0.005
/* A spindle under load slows down by up to this share, and then recovers. */
#define SLIP_MAX 0.05
/* A spindle that turns more slowly than this stands. */
#define STANDING_RPM 5.0

double mill_run_rpm(const struct mill_power_log *log, const struct mill_levels *levels, struct mill_run run)
{
    struct mill_span span = mill_levels_span(levels, run);
    return log->rpm ? fabs(mill_bins_mean(log->rpm, (size_t)span.first, (size_t)span.end)) : NAN;
}

static double block_rpm(const struct mill_power_log *log, const struct mill_levels *levels, size_t block)
{
    return mill_run_rpm(log, levels, (struct mill_run){ block, block + 1 });
}

/* A measured speed jitters, and a programmed one does not. */
static enum mill_status find_jitter(const struct mill_power_log *log, const struct mill_levels *levels,
                                    double *jitter_rpm, struct mill_error *err)
{
    double *steps = calloc(levels->count + 1, sizeof *steps);
    if (!steps)
        return MILL_FAIL_MEMORY(err);
    size_t count = 0;
    for (size_t i = 1; i < levels->count; i++) {
        steps[count] = fabs(block_rpm(log, levels, i) - block_rpm(log, levels, i - 1));
        count += isfinite(steps[count]) && block_rpm(log, levels, i) > STANDING_RPM;
    }
    *jitter_rpm = count > 0 ? gsl_stats_median(steps, 1, count) : 0;
    free(steps);
    return MILL_OK;
}

struct splitter {
    const struct mill_power_log *log;
    const struct mill_levels *levels;
    double jitter_rpm;
};

static double tolerance_rpm(const struct splitter *splitter, double rpm)
{
    return fmax(SAME_SPEED * rpm, mill_power_cut_settings.step_scatters * splitter->jitter_rpm);
}

/* A block with no speed, or one in which the spindle slips, belongs to the run if the speed comes back. */
static size_t run_end(const struct splitter *splitter, size_t first)
{
    double rpm = block_rpm(splitter->log, splitter->levels, first);
    double count = 1;
    size_t end = first + 1;
    for (size_t i = end; i < splitter->levels->count; i++) {
        double next_rpm = block_rpm(splitter->log, splitter->levels, i);
        if (next_rpm > rpm + tolerance_rpm(splitter, rpm) ||
            next_rpm < rpm * (1 - SLIP_MAX) - tolerance_rpm(splitter, rpm))
            break;
        if (next_rpm >= rpm - tolerance_rpm(splitter, rpm)) {
            rpm += (next_rpm - rpm) / ++count;
            end = i + 1;
        }
    }
    return end;
}

enum mill_status mill_speed_runs_find(const struct mill_power_log *log, const struct mill_levels *levels,
                                      struct mill_runs *runs, struct mill_error *err)
{
    *runs = (struct mill_runs){ .run = calloc(levels->count / MILL_RUN_BLOCKS_MIN + 1, sizeof *runs->run) };
    if (!runs->run)
        return MILL_FAIL_MEMORY(err);
    struct splitter splitter = { log, levels, 0 };
    if (log->rpm)
        MILL_TRY(find_jitter(log, levels, &splitter.jitter_rpm, err));
    for (struct mill_run run = { 0, 0 }; log->rpm && run.end < levels->count;) {
        bool has_speed = isfinite(block_rpm(log, levels, run.end));
        run = (struct mill_run){ run.end, has_speed ? run_end(&splitter, run.end) : run.end + 1 };
        if (mill_run_length(run) >= MILL_RUN_BLOCKS_MIN && mill_run_rpm(log, levels, run) > STANDING_RPM)
            runs->run[runs->count++] = run;
    }
    /* A column that never shows a steady speed is no guide. */
    if (runs->count == 0)
        runs->run[runs->count++] = (struct mill_run){ 0, levels->count };
    return MILL_OK;
}
