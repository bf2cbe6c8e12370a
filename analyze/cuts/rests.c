#include "analyze/cuts/rests.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

#include "analyze/cuts/merge.h"

/* A block that is not quite whole revolutions keeps about this share of its ripple in its mean. */
#define RIPPLE_LEAK 0.02
/* Samples are often stored in single precision. */
#define ROUNDING 1e-6
enum { NOISE_REACH = 5 };

/* The level, over all axes together, and the ripple each have a variance of their own. */
enum feature { LEVEL, RIPPLE, FEATURES };

/* Sums about the means, which can be joined without loss of digits. */
struct moments {
    double count, mean_time, time_squares;
    double mean[MILL_LEVEL_PARTS], with_time[MILL_LEVEL_PARTS];
    double squares[FEATURES];
    double noise_squares[FEATURES]; /* what the blocks' own noise would give */
    double cost;
};

struct segmenter {
    struct moments *moments; /* of each run, at its first block */
    double penalty;
};

static enum feature feature_of(size_t part)
{
    return part == MILL_RIPPLE ? RIPPLE : LEVEL;
}

static double explained_squares(const struct moments *moments, enum feature feature)
{
    double explained = 0;
    for (size_t part = 0; part < MILL_LEVEL_PARTS && moments->time_squares > 0; part++) {
        if (feature_of(part) == feature)
            explained += moments->with_time[part] * moments->with_time[part] / moments->time_squares;
    }
    return explained;
}

/* A line through a few blocks would explain any step, so a little of what it explains stays in the variance,
 * as under Zellner's g-prior. */
static double cost_of(const struct moments *moments)
{
    double believed = 1 - 1 / (moments->count * moments->count);
    double product = 1;
    for (enum feature feature = 0; feature < FEATURES; feature++) {
        double residual = fmax(0, moments->squares[feature] - believed * explained_squares(moments, feature));
        product *= (residual + moments->noise_squares[feature]) / moments->count;
    }
    return moments->count * log(product);
}

static struct moments joined(const struct moments *left, const struct moments *right)
{
    struct moments both = { .count = left->count + right->count };
    double share = right->count / both.count;
    double weight = left->count * share;
    double time_step = right->mean_time - left->mean_time;
    both.mean_time = left->mean_time + share * time_step;
    both.time_squares = left->time_squares + right->time_squares + weight * time_step * time_step;
    for (enum feature feature = 0; feature < FEATURES; feature++) {
        both.squares[feature] = left->squares[feature] + right->squares[feature];
        both.noise_squares[feature] = left->noise_squares[feature] + right->noise_squares[feature];
    }
    for (size_t part = 0; part < MILL_LEVEL_PARTS; part++) {
        double step = right->mean[part] - left->mean[part];
        both.mean[part] = left->mean[part] + share * step;
        both.with_time[part] = left->with_time[part] + right->with_time[part] + weight * time_step * step;
        both.squares[feature_of(part)] += weight * step * step;
    }
    both.cost = cost_of(&both);
    return both;
}

static double joining_cost(void *context, struct mill_run left, struct mill_run right)
{
    const struct segmenter *segmenter = context;
    const struct moments *first = &segmenter->moments[left.first];
    const struct moments *second = &segmenter->moments[right.first];
    double cost = joined(first, second).cost - first->cost - second->cost;
    return cost < segmenter->penalty ? cost : INFINITY;
}

static void join(void *context, struct mill_run left, struct mill_run right)
{
    struct moments *moments = ((struct segmenter *)context)->moments;
    moments[left.first] = joined(&moments[left.first], &moments[right.first]);
}

/* The variance of the blocks near one: that of their second differences, and that of a ramp within one block.
 * A low quantile passes over the edges of short cuts. */
static double noise_near(const struct mill_levels *levels, size_t block, enum feature feature)
{
    double squares[2 * NOISE_REACH + 1];
    size_t count = 0;
    size_t first = block > NOISE_REACH ? block - NOISE_REACH : 1;
    for (size_t i = first; i <= block + NOISE_REACH && i + 1 < levels->count; i++) {
        const struct mill_level *level = &levels->level[i - 1];
        squares[count] = 0;
        for (size_t part = 0; part < MILL_LEVEL_PARTS; part++) {
            double bend = level[0].part[part] - 2 * level[1].part[part] + level[2].part[part];
            double slope = (level[2].part[part] - level[0].part[part]) / 2;
            if (feature_of(part) == feature)
                squares[count] += bend * bend / 6 + slope * slope / 12;
        }
        count++;
    }
    return count > 0 ? gsl_stats_select(squares, 1, count, count / 3) : 0;
}

static struct moments moments_of_block(const struct mill_levels *levels, size_t block)
{
    struct mill_level level = levels->level[block];
    struct moments moments = { .count = 1, .mean_time = mill_span_middle(levels->span[block]) };
    for (size_t part = 0; part < MILL_LEVEL_PARTS; part++)
        moments.mean[part] = level.part[part];
    double least =
        RIPPLE_LEAK * level.part[MILL_RIPPLE] + ROUNDING * (ROUNDING + mill_level_size(level, MILL_AXES));
    for (enum feature feature = 0; feature < FEATURES; feature++)
        moments.noise_squares[feature] = noise_near(levels, block, feature) + least * least;
    /* A signal with no ripple has the same variance in it everywhere, which then decides nothing. */
    if (level.part[MILL_RIPPLE] == 0)
        moments.noise_squares[RIPPLE] = ROUNDING * ROUNDING;
    /* Rounding to a step has a twelfth of its square as variance. */
    moments.noise_squares[LEVEL] += levels->resolution * levels->resolution / 12;
    moments.cost = cost_of(&moments);
    return moments;
}

static double scatter_of(const struct moments *moments, enum feature feature)
{
    double residual = fmax(0, moments->squares[feature] - explained_squares(moments, feature));
    return sqrt(fmax(residual / (moments->count - 2), moments->noise_squares[feature] / moments->count));
}

/* How far the line rises over the stretch, less two standard errors. */
static double sure_rise(const struct moments *moments, enum feature feature)
{
    double sure = sqrt(explained_squares(moments, feature)) - 2 * scatter_of(moments, feature);
    return fmax(0, sure) * sqrt(12 / moments->count);
}

static double farthest_from(const struct mill_levels *levels, struct mill_run run, struct mill_level level)
{
    double farthest = 0;
    for (size_t i = run.first; i < run.end; i++)
        farthest = fmax(farthest, mill_level_distance(levels->level[i], level, MILL_LEVEL_PARTS));
    return farthest;
}

/* Drift and a ramp differ only in scale. A ramp is as steep as what lies beside it, and drift is not. */
static bool is_resting(const struct mill_levels *levels, const struct mill_cut_settings *settings,
                       const struct mill_rest *rest, const struct moments *moments)
{
    double rise = hypot(sure_rise(moments, LEVEL), sure_rise(moments, RIPPLE));
    if (rise <= hypot(rest->level_scatter, rest->ripple_scatter))
        return true;
    size_t reach = mill_run_length(mill_run_head(rest->run, mill_levels_blocks_in(levels, settings->air_s)));
    struct mill_run before = mill_run_tail((struct mill_run){ 0, rest->run.first }, reach);
    struct mill_run after = mill_run_head((struct mill_run){ rest->run.end, levels->count }, reach);
    double beside = fmax(farthest_from(levels, before, levels->level[rest->run.first]),
                         farthest_from(levels, after, levels->level[rest->run.end - 1]));
    return rise * (double)reach / (double)mill_run_length(rest->run) < settings->rest_share * beside;
}

static enum mill_status keep_rests(const struct mill_levels *levels, const struct mill_cut_settings *settings,
                                   const struct mill_runs *runs, const struct moments *moments,
                                   struct mill_rests *rests, struct mill_error *err)
{
    rests->rest = calloc(levels->count / MILL_RUN_BLOCKS_MIN + 1, sizeof *rests->rest);
    if (!rests->rest)
        return MILL_FAIL_MEMORY(err);
    size_t end_blocks = mill_levels_blocks_in(levels, settings->level_s);
    for (const struct mill_run *run = runs->run; run < runs->run + runs->count; run++) {
        if (mill_run_length(*run) < MILL_RUN_BLOCKS_MIN)
            continue;
        struct mill_rest rest = {
            .run = *run,
            .level = mill_levels_median(levels, *run),
            .end = { mill_levels_median(levels, mill_run_head(*run, end_blocks)),
                     mill_levels_median(levels, mill_run_tail(*run, end_blocks)) },
            .level_scatter = scatter_of(&moments[run->first], LEVEL),
            .ripple_scatter = scatter_of(&moments[run->first], RIPPLE),
        };
        if (is_resting(levels, settings, &rest, &moments[run->first]))
            rests->rest[rests->count++] = rest;
    }
    return MILL_OK;
}

enum mill_status mill_rests_find(const struct mill_levels *levels, const struct mill_cut_settings *settings,
                                 struct mill_rests *rests, struct mill_error *err)
{
    *rests = (struct mill_rests){ 0 };
    if (levels->count == 0)
        return MILL_OK;
    struct segmenter segmenter = { .moments = calloc(levels->count, sizeof *segmenter.moments),
                                   .penalty = settings->change_penalty * log1p((double)levels->count) };
    if (!segmenter.moments)
        return MILL_FAIL_MEMORY(err);
    for (size_t i = 0; i < levels->count; i++)
        segmenter.moments[i] = moments_of_block(levels, i);
    struct mill_merge_rule rule = { joining_cost, join, &segmenter };
    struct mill_runs runs;
    enum mill_status status = mill_merge_runs((struct mill_run){ 0, levels->count }, &rule, &runs, err);
    if (status == MILL_OK)
        status = keep_rests(levels, settings, &runs, segmenter.moments, rests, err);
    free(runs.run);
    free(segmenter.moments);
    return status;
}
