#include "analyze/signal/steady.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* Shares of the force by which a steady step may differ from the plateau; jitter sets it between the two. */
#define TOLERANCE_MIN 0.08
#define TOLERANCE_MAX 0.25
enum { CANDIDATES = 64, STEPS_MIN = 6, STRAY_STEPS = 2 };

struct plateau {
    struct mill_level level;
    double tolerance_n;
};

static double distance_n(const struct mill_levels *levels, size_t step, struct mill_level level)
{
    return mill_level_distance_n(levels->level[step], level, MILL_LEVEL_PARTS);
}

static double jitter_n(const struct mill_levels *levels, struct mill_steps cut)
{
    for (size_t i = cut.first + 1; i < cut.end; i++)
        levels->scratch[i - cut.first - 1] = distance_n(levels, i, levels->level[i - 1]);
    return gsl_stats_median(levels->scratch, 1, cut.end - cut.first - 1);
}

/* Ramps pass through every level and stay at none, so the busiest level is the plateau however long
 * they are. */
static struct plateau find_plateau(const struct mill_levels *levels, struct mill_steps cut)
{
    double jitter = jitter_n(levels, cut);
    struct plateau best = { levels->level[cut.first], 0 };
    double best_score = 0;
    size_t stride = (cut.end - cut.first + CANDIDATES - 1) / CANDIDATES;
    for (size_t candidate = cut.first; candidate < cut.end; candidate += stride) {
        double force_n = distance_n(levels, candidate, (struct mill_level){ 0 });
        double tolerance_n = fmin(fmax(TOLERANCE_MIN * force_n, 4 * jitter), TOLERANCE_MAX * force_n);
        double score = 0;
        for (size_t i = cut.first; i < cut.end && tolerance_n > 0; i++)
            score += fmax(0, 1 - distance_n(levels, i, levels->level[candidate]) / tolerance_n);
        if (score > best_score) {
            best_score = score;
            best = (struct plateau){ levels->level[candidate], tolerance_n };
        }
    }
    return best;
}

static struct mill_steps longest_stretch(const struct mill_levels *levels, struct mill_steps cut,
                                         struct plateau plateau)
{
    struct mill_steps longest = { cut.first, cut.first };
    struct mill_steps current = longest;
    for (size_t i = cut.first; i < cut.end; i++) {
        if (distance_n(levels, i, plateau.level) > plateau.tolerance_n)
            continue;
        if (current.end == current.first || i - current.end > STRAY_STEPS)
            current.first = i;
        current.end = i + 1;
        if (current.end - current.first > longest.end - longest.first)
            longest = current;
    }
    return longest;
}

/* The tops of the ramps lie within the tolerance too, and would pull the mean down. */
static struct mill_steps trim_ramps(const struct mill_levels *levels, struct mill_steps steady)
{
    size_t length = steady.end - steady.first;
    struct mill_level level = mill_levels_median(levels, steady);
    for (size_t i = 0; i < length; i++)
        levels->scratch[i] = distance_n(levels, steady.first + i, level);
    double usual_n = 1.5 * gsl_stats_median(levels->scratch, 1, length);

    struct mill_steps trimmed = steady;
    if (steady.first > 0) {
        while (trimmed.first < steady.first + length / 3 &&
               distance_n(levels, trimmed.first, level) > usual_n)
            trimmed.first++;
        trimmed.first++;
    }
    if (steady.end < levels->count) {
        while (trimmed.end > steady.end - length / 3 && distance_n(levels, trimmed.end - 1, level) > usual_n)
            trimmed.end--;
        trimmed.end--;
    }
    return trimmed.first < trimmed.end ? trimmed : steady;
}

struct mill_steps mill_steady_find(const struct mill_levels *levels, struct mill_steps cut)
{
    if (cut.end - cut.first < STEPS_MIN) {
        struct mill_steps inner = { cut.first + (cut.first > 0), cut.end - (cut.end < levels->count) };
        return inner.first < inner.end ? inner : cut;
    }
    struct mill_steps steady = longest_stretch(levels, cut, find_plateau(levels, cut));
    return steady.end > steady.first ? trim_ramps(levels, steady) : cut;
}
