#include "analyze/cuts/levels.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

/* The standard deviation of a normal variable over its median absolute deviation. */
#define SIGMA_PER_MAD 1.4826

enum mill_status mill_levels_start(struct mill_levels *levels, size_t capacity, double block_s,
                                   struct mill_error *err)
{
    *levels = (struct mill_levels){ .block_s = block_s,
                                    .level = calloc(capacity + 1, sizeof *levels->level),
                                    .span = calloc(capacity + 1, sizeof *levels->span) };
    return levels->level && levels->span ? MILL_OK : MILL_FAIL_MEMORY(err);
}

void mill_levels_add(struct mill_levels *levels, struct mill_span span, struct mill_level level)
{
    levels->span[levels->count] = span;
    levels->level[levels->count++] = level;
}

void mill_levels_free(struct mill_levels *levels)
{
    free(levels->level);
    free(levels->span);
    *levels = (struct mill_levels){ 0 };
}

size_t mill_levels_blocks_in(const struct mill_levels *levels, double duration_s)
{
    double blocks = fmin(round(duration_s / levels->block_s), (double)UINT32_MAX);
    return (size_t)fmax(MILL_RUN_BLOCKS_MIN, blocks);
}

struct mill_span mill_levels_span(const struct mill_levels *levels, struct mill_run run)
{
    return (struct mill_span){ levels->span[run.first].first, levels->span[run.end - 1].end };
}

static size_t count_before(const struct mill_levels *levels, uint64_t sample)
{
    size_t low = 0;
    size_t high = levels->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (mill_span_middle(levels->span[middle]) < (double)sample)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

struct mill_run mill_levels_run(const struct mill_levels *levels, struct mill_span span)
{
    return (struct mill_run){ count_before(levels, span.first), count_before(levels, span.end) };
}

struct mill_run mill_levels_nearest_run(const struct mill_levels *levels, struct mill_span span)
{
    struct mill_run run = mill_levels_run(levels, span);
    if (run.first == levels->count)
        run.first--;
    if (run.end <= run.first)
        run.end = run.first + 1;
    return run;
}

size_t mill_sample_count(struct mill_run run)
{
    return mill_run_length(run) < MILL_SAMPLED_MAX ? mill_run_length(run) : MILL_SAMPLED_MAX;
}

static struct mill_level sample_at(const struct mill_levels *levels, struct mill_run run, size_t index)
{
    return levels->level[run.first + (2 * index + 1) * mill_run_length(run) / (2 * mill_sample_count(run))];
}

struct mill_level mill_levels_median(const struct mill_levels *levels, struct mill_run run)
{
    double values[MILL_LEVEL_PARTS][MILL_SAMPLED_MAX];
    size_t count = mill_sample_count(run);
    for (size_t i = 0; i < count; i++) {
        struct mill_level level = sample_at(levels, run, i);
        for (size_t part = 0; part < MILL_LEVEL_PARTS; part++)
            values[part][i] = level.part[part];
    }
    struct mill_level median;
    for (size_t part = 0; part < MILL_LEVEL_PARTS; part++)
        median.part[part] = gsl_stats_median(values[part], 1, count);
    return median;
}

double mill_levels_scatter(const struct mill_levels *levels, struct mill_run run, struct mill_level centre,
                           size_t parts)
{
    double distances[MILL_SAMPLED_MAX];
    size_t count = mill_sample_count(run);
    for (size_t i = 0; i < count; i++)
        distances[i] = mill_level_distance(sample_at(levels, run, i), centre, parts);
    return SIGMA_PER_MAD * gsl_stats_median(distances, 1, count);
}

double mill_level_distance(struct mill_level first, struct mill_level second, size_t parts)
{
    double square = 0;
    for (size_t part = 0; part < parts; part++)
        square += (first.part[part] - second.part[part]) * (first.part[part] - second.part[part]);
    return sqrt(square);
}

double mill_level_size(struct mill_level level, size_t parts)
{
    return mill_level_distance(level, (struct mill_level){ 0 }, parts);
}

double mill_load_change(struct mill_level first, struct mill_level second)
{
    double of_mean = mill_level_distance(first, second, MILL_AXES);
    double share = of_mean / fmin(mill_level_size(first, MILL_AXES), mill_level_size(second, MILL_AXES));
    double borne_out = 2 * share * fmin(first.part[MILL_RIPPLE], second.part[MILL_RIPPLE]);
    return hypot(of_mean, fmin(fabs(first.part[MILL_RIPPLE] - second.part[MILL_RIPPLE]), borne_out));
}

struct mill_level mill_level_over(struct mill_level level, struct mill_level air)
{
    for (size_t axis = 0; axis < MILL_AXES; axis++)
        level.part[axis] -= air.part[axis];
    double ripple = level.part[MILL_RIPPLE];
    double air_ripple = air.part[MILL_RIPPLE];
    level.part[MILL_RIPPLE] = sqrt(fmax(0, ripple * ripple - air_ripple * air_ripple));
    return level;
}

struct mill_run mill_run_overlap(struct mill_run first, struct mill_run second)
{
    size_t start = first.first > second.first ? first.first : second.first;
    size_t end = first.end < second.end ? first.end : second.end;
    return (struct mill_run){ start, end > start ? end : start };
}

struct mill_run mill_run_head(struct mill_run run, size_t count)
{
    if (count < mill_run_length(run))
        run.end = run.first + count;
    return run;
}

struct mill_run mill_run_tail(struct mill_run run, size_t count)
{
    if (count < mill_run_length(run))
        run.first = run.end - count;
    return run;
}
