#include "analyze/signal/levels.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

/* A step this long averages the noise well, unless the recording is too short to spare it. */
#define STEP_S 0.015
enum { STEPS_TO_KEEP = 200, BINS_PER_STEP_MIN = 8, FRAMES_PER_STEP_MIN = 64 };

static double measure_step(const struct mill_overview *overview, double first, double end,
                           struct mill_level *level)
{
    double variance = 0;
    double count = INFINITY;
    *level = (struct mill_level){ 0 };
    for (size_t axis = 0; axis < overview->channel_count; axis++) {
        struct mill_bin bin = mill_overview_pool(overview, axis, first, end);
        level->part_n[axis] = bin.count > 0 ? bin.mean : 0;
        variance += bin.count > 0 ? bin.variance : 0;
        count = fmin(count, bin.count);
    }
    level->part_n[MILL_RIPPLE] = sqrt(variance);
    return count;
}

static void bridge_gaps(struct mill_levels *levels, const double *counts, double fullest)
{
    size_t source = 0;
    while (source + 1 < levels->count && counts[source] < 0.9 * fullest)
        source++;
    for (size_t i = 0; i < levels->count; i++) {
        if (counts[i] >= 0.9 * fullest)
            source = i;
        levels->level[i] = levels->level[source];
    }
}

/* A median of three removes a knock or a spike and leaves ramps and edges as they are. */
static void remove_knocks(struct mill_levels *levels)
{
    for (size_t part = 0; part < MILL_LEVEL_PARTS && levels->count >= 3; part++) {
        for (size_t i = 0; i < levels->count; i++)
            levels->scratch[i] = levels->level[i].part_n[part];
        for (size_t i = 1; i + 1 < levels->count; i++) {
            const double *three = &levels->scratch[i - 1];
            levels->level[i].part_n[part] =
                fmax(fmin(three[0], three[1]), fmin(fmax(three[0], three[1]), three[2]));
        }
    }
}

enum mill_status mill_levels_measure(const struct mill_overview *overview, double rate_hz,
                                     double frames_per_turn, struct mill_levels *levels,
                                     struct mill_error *err)
{
    double frames = (double)overview->span.end;
    double shortest = fmax(FRAMES_PER_STEP_MIN, BINS_PER_STEP_MIN * (double)overview->frames_per_bin);
    shortest = fmax(shortest, fmin(STEP_S * rate_hz, frames / STEPS_TO_KEEP));
    double step =
        isfinite(frames_per_turn) ? ceil(shortest / frames_per_turn) * frames_per_turn : 4 * shortest;
    step = fmin(step, frames);
    *levels = (struct mill_levels){ .count = (size_t)(frames / step),
                                    .frames_per_step = step,
                                    .frames = overview->span.end };
    levels->level = calloc(levels->count + 1, sizeof *levels->level);
    levels->scratch = calloc(levels->count + 1, sizeof *levels->scratch);
    if (!levels->level || !levels->scratch) {
        mill_levels_free(levels);
        return MILL_FAIL_MEMORY(err);
    }
    double fullest = 0;
    for (size_t i = 0; i < levels->count; i++) {
        levels->scratch[i] =
            measure_step(overview, (double)i * step, (double)(i + 1) * step, &levels->level[i]);
        fullest = fmax(fullest, levels->scratch[i]);
    }
    bridge_gaps(levels, levels->scratch, fullest);
    remove_knocks(levels);
    return MILL_OK;
}

void mill_levels_free(struct mill_levels *levels)
{
    free(levels->level);
    free(levels->scratch);
    *levels = (struct mill_levels){ 0 };
}

struct mill_level mill_levels_median(const struct mill_levels *levels, struct mill_steps steps)
{
    struct mill_level median;
    for (size_t part = 0; part < MILL_LEVEL_PARTS; part++) {
        for (size_t i = steps.first; i < steps.end; i++)
            levels->scratch[i - steps.first] = levels->level[i].part_n[part];
        median.part_n[part] = gsl_stats_median(levels->scratch, 1, steps.end - steps.first);
    }
    return median;
}

struct mill_span mill_levels_span(const struct mill_levels *levels, struct mill_steps steps)
{
    uint64_t first = (uint64_t)((double)steps.first * levels->frames_per_step);
    uint64_t end = (uint64_t)ceil((double)steps.end * levels->frames_per_step);
    return (struct mill_span){ first, steps.end == levels->count ? levels->frames : end };
}

double mill_level_distance_n(struct mill_level first, struct mill_level second, size_t parts)
{
    double square = 0;
    for (size_t part = 0; part < parts; part++)
        square += (first.part_n[part] - second.part_n[part]) * (first.part_n[part] - second.part_n[part]);
    return sqrt(square);
}
