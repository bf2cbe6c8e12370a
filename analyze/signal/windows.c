#include "analyze/signal/windows.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

#include "analyze/signal/air.h"
#include "analyze/signal/steady.h"

/* Shares of the largest load that a cut must reach, with and without the ripple of teeth. */
#define FAINTEST_CUT 0.05
#define FAINTEST_CALM_CUT 0.25
/* Air further from the cut than this says less about its zero than about other things. */
#define AIR_USED_S 2.0
enum { CUT_STEPS_MIN = 4 };

struct finder {
    const struct mill_levels *levels;
    struct mill_air air;
    struct mill_levels loads; /* the levels with the zero taken off */
    size_t air_steps_max;
};

/* The next stretch of air from `step` on that is long enough to count; empty, at the end, if there
 * is none. */
static struct mill_steps next_air(const struct finder *finder, size_t step)
{
    size_t count = finder->levels->count;
    for (size_t first = step; first < count; first++) {
        size_t end = first;
        while (end < count && finder->air.step[end].is_air)
            end++;
        if (end - first >= MILL_AIR_STEPS_MIN)
            return (struct mill_steps){ first, end };
        first = end;
    }
    return (struct mill_steps){ count, count };
}

static bool is_cut(const struct finder *finder, struct mill_steps steps)
{
    size_t with_teeth = 0;
    size_t without_teeth = 0;
    for (size_t i = steps.first; i < steps.end; i++) {
        const struct mill_air_step *step = &finder->air.step[i];
        double load_n = mill_load_n(finder->air.load[i]);
        /* With no teeth to show, a small change in a large force is a cut that wanders, not air and a cut. */
        double zero_n = mill_level_distance_n(finder->levels->level[i], finder->air.load[i], MILL_AXES);
        double needed_n =
            fmax(FAINTEST_CALM_CUT * finder->air.largest_load_n, fmax(finder->air.noise_n, 0.3 * zero_n));
        with_teeth += !step->is_calm && load_n >= FAINTEST_CUT * finder->air.largest_load_n;
        without_teeth += step->is_calm && load_n >= needed_n;
    }
    return with_teeth + without_teeth >= CUT_STEPS_MIN;
}

/* Keeps clear of the foot of the ramp, which is too faint to tell from air. */
static struct mill_air_window air_window(const struct finder *finder, struct mill_steps air,
                                         size_t ramp_steps, int side)
{
    size_t length = air.end - air.first;
    if (length < MILL_AIR_STEPS_MIN)
        return (struct mill_air_window){ 0 };
    size_t margin = 1 + ramp_steps / 4 < length / 3 ? 1 + ramp_steps / 4 : length / 3;
    size_t used = length - margin < finder->air_steps_max ? length - margin : finder->air_steps_max;
    size_t first = side == MILL_BEFORE ? air.end - margin - used : air.first + margin;
    struct mill_steps steps = { first, first + used };
    return (struct mill_air_window){ true, mill_levels_span(finder->levels, steps),
                                     mill_levels_median(finder->levels, steps) };
}

static double heavier_ratio(const struct mill_levels *loads, struct mill_steps cut, struct mill_steps steady)
{
    double steady_n = mill_load_n(mill_levels_median(loads, steady));
    size_t count = cut.end - cut.first;
    for (size_t i = 0; i < count; i++)
        loads->scratch[i] = mill_load_n(loads->level[cut.first + i]);
    return count < 2 * CUT_STEPS_MIN
               ? NAN
               : gsl_stats_select(loads->scratch, 1, count, count - 2 - count / 10) / steady_n;
}

enum { RISE_STEPS_MIN = 30 };

/* From four places clear of the ramps. A step in the depth, or a long ramp, shows between only two of them.
 */
static double steady_rise(const struct mill_levels *loads, struct mill_steps cut)
{
    double load_n[4];
    size_t count = cut.end - cut.first;
    if (count < RISE_STEPS_MIN)
        return NAN;
    for (size_t i = 0; i < MILL_COUNT(load_n); i++)
        load_n[i] = mill_load_n(
            mill_levels_median(loads, (struct mill_steps){ cut.first + count * (4 + 3 * i) / 20,
                                                           cut.first + count * (7 + 3 * i) / 20 }));
    double rise_n = load_n[3] - load_n[0];
    for (size_t i = 1; i < MILL_COUNT(load_n); i++) {
        if (!((load_n[i] - load_n[i - 1]) / rise_n > 0.12))
            return 0;
    }
    /* The first and the last place are 45 % of the cut apart. */
    return rise_n / 0.45 / ((load_n[1] + load_n[2]) / 2);
}

static struct mill_cut_window describe_cut(const struct finder *finder, struct mill_steps cut,
                                           const struct mill_steps air[MILL_SIDES])
{
    bool has_air = cut.end - cut.first < finder->levels->count;
    struct mill_steps steady = mill_steady_find(has_air ? &finder->loads : finder->levels, cut);
    double energy = 0;
    double moment = 0;
    for (size_t i = cut.first; i < cut.end; i++) {
        energy += pow(mill_load_n(finder->air.load[i]), 2);
        moment +=
            pow(mill_load_n(finder->air.load[i]), 2) * ((double)i + 0.5) * finder->levels->frames_per_step;
    }
    return (struct mill_cut_window){
        .heavier = heavier_ratio(has_air ? &finder->loads : finder->levels, cut, steady),
        .rise = steady_rise(has_air ? &finder->loads : finder->levels, cut),
        .energy = energy,
        .centre = moment / energy,
        .whole = mill_levels_span(finder->levels, cut),
        .steady = mill_levels_span(finder->levels, steady),
        .level = mill_levels_median(finder->levels, steady),
        .air = { air_window(finder, air[MILL_BEFORE], steady.first - cut.first, MILL_BEFORE),
                 air_window(finder, air[MILL_AFTER], cut.end - steady.end, MILL_AFTER) },
    };
}

static void find_cuts(const struct finder *finder, struct mill_windows *windows)
{
    struct mill_steps air[MILL_SIDES] = { { 0, 0 }, { 0, 0 } };
    while (air[MILL_BEFORE].end < finder->levels->count) {
        air[MILL_AFTER] = next_air(finder, air[MILL_BEFORE].end);
        struct mill_steps stretch = { air[MILL_BEFORE].end, air[MILL_AFTER].first };
        bool has_air = stretch.end - stretch.first < finder->levels->count;
        if (has_air && is_cut(finder, stretch))
            windows->cuts[windows->count++] = describe_cut(finder, stretch, air);
        else
            windows->disturbances += has_air && stretch.end - stretch.first >= 2;
        air[MILL_BEFORE] = air[MILL_AFTER];
    }
    if (windows->count > 0)
        return;
    const struct mill_steps no_air[MILL_SIDES] = { { 0, 0 }, { 0, 0 } };
    windows->cuts[windows->count++] =
        describe_cut(finder, (struct mill_steps){ 0, finder->levels->count }, no_air);
    windows->is_whole_file = true;
    windows->disturbances = 0;
}

static double overlap(struct mill_span first, struct mill_span second)
{
    return fmin((double)first.end, (double)second.end) - fmax((double)first.first, (double)second.first);
}

/* The user's window takes the air of the cut that it overlaps most, or else lies nearest to. */
static void impose(const struct mill_levels *levels, struct mill_span chosen, struct mill_windows *windows)
{
    struct mill_cut_window cut = windows->cuts[0];
    for (size_t i = 1; i < windows->count; i++) {
        if (overlap(windows->cuts[i].whole, chosen) > overlap(cut.whole, chosen))
            cut = windows->cuts[i];
    }
    size_t last = levels->count - 1;
    struct mill_steps steps = {
        (size_t)fmin((double)last, (double)chosen.first / levels->frames_per_step),
        (size_t)fmin((double)last, (double)(chosen.end - 1) / levels->frames_per_step) + 1,
    };
    cut.heavier = NAN;
    cut.rise = steady_rise(levels, steps);
    cut.whole = chosen;
    cut.steady = chosen;
    cut.level = mill_levels_median(levels, steps);
    windows->cuts[0] = cut;
    *windows = (struct mill_windows){ .count = 1, .cuts = windows->cuts };
}

enum mill_status mill_windows_find(const struct mill_levels *levels, double rate_hz,
                                   const struct mill_span *chosen, struct mill_windows *windows,
                                   struct mill_error *err)
{
    struct finder finder = { .levels = levels,
                             .air_steps_max = 8 + (size_t)(AIR_USED_S * rate_hz / levels->frames_per_step) };
    MILL_TRY(mill_air_find(levels, rate_hz, &finder.air, err));
    *windows =
        (struct mill_windows){ .cuts = calloc(levels->count / CUT_STEPS_MIN + 1, sizeof *windows->cuts) };
    finder.loads = *levels;
    finder.loads.level = finder.air.load;
    if (windows->cuts) {
        find_cuts(&finder, windows);
        if (chosen)
            impose(levels, *chosen, windows);
    }
    mill_air_free(&finder.air);
    return windows->cuts ? MILL_OK : MILL_FAIL_MEMORY(err);
}

void mill_windows_free(struct mill_windows *windows)
{
    free(windows->cuts);
    *windows = (struct mill_windows){ 0 };
}
