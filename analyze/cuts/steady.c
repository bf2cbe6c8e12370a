#include "analyze/cuts/steady.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>

/* The shortest half of a normal variable is this many standard deviations wide. */
#define SHORTEST_HALF_SIGMAS 1.349
enum { SAMPLED_MAX = 255, ROUNDS = 3, SWELL_PARTS = 5, RISE_BLOCKS_MIN = 30 };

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
    double sizes[SAMPLED_MAX];
    size_t count = mill_run_length(run) < SAMPLED_MAX ? mill_run_length(run) : SAMPLED_MAX;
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

/* The tops of the ramps lie within the band too, and would pull the mean down. */
static struct mill_run trim_ramps(const struct mill_levels *loads, struct mill_run run, double least_change)
{
    struct mill_level level = mill_levels_median(loads, run);
    double usual = fmax(least_change, mill_levels_scatter(loads, run, level, MILL_LEVEL_PARTS));
    size_t most = mill_run_length(run) / 4;
    struct mill_run trimmed = run;
    while (trimmed.first < run.first + most &&
           mill_level_distance(loads->level[trimmed.first], level, MILL_LEVEL_PARTS) > usual)
        trimmed.first++;
    while (trimmed.end > run.end - most &&
           mill_level_distance(loads->level[trimmed.end - 1], level, MILL_LEVEL_PARTS) > usual)
        trimmed.end--;
    return trimmed;
}

struct mill_run mill_steady_find(const struct mill_levels *loads, struct mill_run run, double least_change,
                                 const struct mill_cut_settings *settings)
{
    /* Long ramps widen the shortest half, so it is taken again without them. */
    for (int round = 0; round < ROUNDS; round++)
        run = narrow_to_level(loads, run, least_change, settings);
    return trim_ramps(loads, run, least_change);
}

double mill_steady_swell(const struct mill_levels *loads, struct mill_run run)
{
    size_t length = mill_run_length(run);
    size_t parts = length < SWELL_PARTS ? length : SWELL_PARTS;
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
