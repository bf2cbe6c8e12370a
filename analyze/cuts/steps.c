#include "analyze/cuts/steps.h"

#include <math.h>
#include <stdlib.h>

/* A short run shows only part of a cut's slow wander. It shows all in this many times the least length. */
enum { WANDER_LEVELS = 4 };

struct stepper {
    const struct mill_levels *loads;
    const struct mill_cut_settings *settings;
    double least_step;
    size_t first, level_blocks;
    struct mill_level *means; /* of each run, at its first block, counted from `first` */
};

static double full_scatter(const struct stepper *stepper, struct mill_run run, struct mill_level median)
{
    double seen = fmin(1, (double)mill_run_length(run) / (double)(WANDER_LEVELS * stepper->level_blocks));
    /* Rounding to a step has a twelfth of its square as variance. */
    double scatter = hypot(mill_levels_scatter(stepper->loads, run, median, MILL_LEVEL_PARTS),
                           stepper->loads->resolution / sqrt(12));
    return scatter / sqrt(seen);
}

static bool is_step(const struct stepper *stepper, struct mill_run left, struct mill_run right)
{
    if (mill_run_length(left) < stepper->level_blocks || mill_run_length(right) < stepper->level_blocks)
        return false;
    struct mill_level from = mill_levels_median(stepper->loads, left);
    struct mill_level to = mill_levels_median(stepper->loads, right);
    double step = mill_load_change(from, to);
    double load = fmax(mill_level_size(from, MILL_LEVEL_PARTS), mill_level_size(to, MILL_LEVEL_PARTS));
    if (step <= fmax(stepper->least_step, stepper->settings->step_share * load))
        return false;
    double scatter = fmax(full_scatter(stepper, left, from), full_scatter(stepper, right, to));
    return step > stepper->settings->step_scatters * scatter;
}

static double ward_cost(void *context, struct mill_run left, struct mill_run right)
{
    const struct stepper *stepper = context;
    if (is_step(stepper, left, right))
        return INFINITY;
    double left_count = (double)mill_run_length(left);
    double right_count = (double)mill_run_length(right);
    double distance = mill_level_distance(stepper->means[left.first - stepper->first],
                                          stepper->means[right.first - stepper->first], MILL_LEVEL_PARTS);
    return left_count * right_count / (left_count + right_count) * distance * distance;
}

static void join(void *context, struct mill_run left, struct mill_run right)
{
    const struct stepper *stepper = context;
    struct mill_level *mean = &stepper->means[left.first - stepper->first];
    const struct mill_level *other = &stepper->means[right.first - stepper->first];
    double share = (double)mill_run_length(right) / (double)(right.end - left.first);
    for (size_t part = 0; part < MILL_LEVEL_PARTS; part++)
        mean->part[part] += share * (other->part[part] - mean->part[part]);
}

enum mill_status mill_steps_find(const struct mill_levels *loads, struct mill_run pass, double least_step,
                                 const struct mill_cut_settings *settings, struct mill_runs *levels,
                                 struct mill_error *err)
{
    *levels = (struct mill_runs){ 0 };
    struct stepper stepper = { .loads = loads,
                               .settings = settings,
                               .least_step = least_step,
                               .first = pass.first,
                               .level_blocks = mill_levels_blocks_in(loads, settings->level_s),
                               .means = calloc(mill_run_length(pass), sizeof *stepper.means) };
    if (!stepper.means)
        return MILL_FAIL_MEMORY(err);
    for (size_t i = pass.first; i < pass.end; i++)
        stepper.means[i - pass.first] = loads->level[i];
    enum mill_status status =
        mill_merge_runs(pass, &(struct mill_merge_rule){ ward_cost, join, &stepper }, levels, err);
    free(stepper.means);
    return status;
}
