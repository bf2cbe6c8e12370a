#include "analyze/cuts/steady.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "base/number.h"

/* The shortest half of a normal variable is this many standard deviations wide. */
#define SHORTEST_HALF_SIGMAS 1.349
/* Noise rarely takes a block this many times as far from the level as the median block. */
#define RAMP_DISTANCES 2.0
enum { ROUNDS = 3, SWELL_PARTS = 5, RISE_BLOCKS_MIN = 30 };

static double size_at(const struct mill_levels *loads, size_t block)
{
    return mill_level_size(loads->level[block], MILL_LEVEL_PARTS);
}

static double median_size(const struct mill_levels *loads, struct mill_run run)
{
    return mill_level_size(mill_levels_median(loads, run), MILL_LEVEL_PARTS);
}

struct band {
    double middle, reach;
};

static struct band shortest_half(const struct mill_levels *loads, struct mill_run run)
{
    double sizes[MILL_SAMPLED_MAX];
    size_t count = mill_sample_count(run);
    for (size_t i = 0; i < count; i++)
        sizes[i] = size_at(loads, run.first + i * mill_run_length(run) / count);
    gsl_sort(sizes, 1, count);
    size_t half = count / 2;
    size_t best = 0;
    for (size_t i = 1; i + half < count; i++) {
        if (sizes[i + half] - sizes[i] <= sizes[best + half] - sizes[best])
            best = i;
    }
    return (struct band){ sizes[best + half / 2], sizes[best + half] - sizes[best] };
}

static struct mill_run narrow_to_level(const struct mill_levels *loads, struct mill_run run,
                                       double least_change, const struct mill_cut_settings *settings)
{
    struct band band = shortest_half(loads, run);
    band.reach = fmax(settings->same_scatters * band.reach / SHORTEST_HALF_SIGMAS,
                      fmax(least_change, settings->step_share * band.middle));
    while (mill_run_length(run) > 1 && fabs(size_at(loads, run.first) - band.middle) > band.reach)
        run.first++;
    while (mill_run_length(run) > 1 && fabs(size_at(loads, run.end - 1) - band.middle) > band.reach)
        run.end--;
    return run;
}

/* Of the block's median with its two neighbours, so that noise does not end a ramp early. */
static double smoothed_distance(const struct mill_levels *loads, struct mill_run level_run, size_t block,
                                struct mill_level level)
{
    struct mill_run three = { block, block + 1 };
    if (block > level_run.first && block + 1 < level_run.end)
        three = (struct mill_run){ block - 1, block + 2 };
    return mill_level_distance(mill_levels_median(loads, three), level, MILL_LEVEL_PARTS);
}

/* The tops of the ramps lie within the band too, and would pull the mean down. */
static struct mill_run trim_ramps(const struct mill_levels *loads, struct mill_run whole, struct mill_run run,
                                  double least_change)
{
    struct mill_level level = mill_levels_median(loads, run);
    double distances[MILL_SAMPLED_MAX];
    size_t count = mill_sample_count(run);
    for (size_t i = 0; i < count; i++)
        distances[i] = smoothed_distance(loads, whole, run.first + i * mill_run_length(run) / count, level);
    double usual = fmax(least_change, RAMP_DISTANCES * gsl_stats_median(distances, 1, count));
    size_t most = mill_run_length(run) / 4;
    struct mill_run trimmed = run;
    while (trimmed.first < run.first + most && smoothed_distance(loads, whole, trimmed.first, level) > usual)
        trimmed.first++;
    while (trimmed.end > run.end - most && smoothed_distance(loads, whole, trimmed.end - 1, level) > usual)
        trimmed.end--;
    return trimmed;
}

struct mill_run mill_steady_find(const struct mill_levels *loads, struct mill_run run, double least_change,
                                 const struct mill_cut_settings *settings)
{
    /* Long ramps widen the shortest half, so it is taken again without them. */
    /* A coarse meter flickers by one digit about its level. */
    least_change = fmax(least_change, loads->resolution * (1 + 1e-6));
    struct mill_run level = run;
    for (int round = 0; round < ROUNDS; round++)
        level = narrow_to_level(loads, level, least_change, settings);
    return trim_ramps(loads, run, level, least_change);
}

double mill_steady_swell(const struct mill_levels *loads, struct mill_run run)
{
    size_t length = mill_run_length(run);
    size_t parts = mill_smaller(length, SWELL_PARTS);
    struct mill_level medians[SWELL_PARTS];
    double widest = 0;
    for (size_t i = 0; i < parts; i++) {
        struct mill_run part = { run.first + i * length / parts, run.first + (i + 1) * length / parts };
        medians[i] = mill_levels_median(loads, part);
        for (size_t other = 0; other < i; other++)
            widest = fmax(widest, mill_load_change(medians[i], medians[other]));
    }
    return widest / median_size(loads, run);
}

/* From four places clear of the ramps. A step in the depth, or a long ramp, shows between only two of them.
 */
double mill_steady_rise(const struct mill_levels *loads, struct mill_run cut)
{
    double sizes[4];
    size_t count = mill_run_length(cut);
    if (count < RISE_BLOCKS_MIN)
        return NAN;
    for (size_t i = 0; i < MILL_COUNT(sizes); i++)
        sizes[i] = median_size(loads, (struct mill_run){ cut.first + count * (4 + 3 * i) / 20,
                                                         cut.first + count * (7 + 3 * i) / 20 });
    double rise = sizes[3] - sizes[0];
    for (size_t i = 1; i < MILL_COUNT(sizes); i++) {
        if (!((sizes[i] - sizes[i - 1]) / rise > 0.12))
            return 0;
    }
    /* The first and the last place are 45 % of the cut apart. */
    return rise / 0.45 / ((sizes[1] + sizes[2]) / 2);
}
