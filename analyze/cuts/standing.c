#include "analyze/cuts/standing.h"

#include <math.h>

#include "analyze/cuts/air.h"
#include "analyze/cuts/steady.h"

/* Noise stays within this many times its scatter. */
#define NOISE_SCATTERS 2.5
enum { TENTHS = 10 };

/* The mean of the blocks near the median is as robust as the median, and less noisy. */
static struct mill_level mean_near(const struct mill_levels *levels, struct mill_run run,
                                   struct mill_level median, double reach)
{
    struct mill_level mean = median;
    double count = 0;
    for (size_t i = run.first; i < run.end; i++) {
        if (mill_level_distance(levels->level[i], median, MILL_AXES) > reach)
            continue;
        count++;
        for (size_t axis = 0; axis < MILL_AXES; axis++)
            mean.part[axis] += (levels->level[i].part[axis] - mean.part[axis]) / count;
    }
    return mean;
}

struct mill_air_window mill_air_window_of(const struct mill_levels *levels, struct mill_run run)
{
    struct mill_level median = mill_levels_median(levels, run);
    double scatter = mill_levels_scatter(levels, run, median, MILL_AXES);
    return (struct mill_air_window){ .found = true,
                                     .span = mill_levels_span(levels, run),
                                     .level = mean_near(levels, run, median, NOISE_SCATTERS * scatter),
                                     .scatter = scatter };
}

static double heaviest_tenth(const struct mill_levels *loads, struct mill_run whole)
{
    size_t length = mill_run_length(whole);
    double heaviest = NAN;
    for (size_t i = 0; i < TENTHS && length >= TENTHS * (size_t)MILL_RUN_BLOCKS_MIN; i++) {
        struct mill_run tenth = { whole.first + i * length / TENTHS,
                                  whole.first + (i + 1) * length / TENTHS };
        heaviest = fmax(heaviest, mill_level_size(mill_levels_median(loads, tenth), MILL_LEVEL_PARTS));
    }
    return heaviest;
}

/* The width at half the height. */
static size_t loaded_blocks(const struct mill_cut_window *cut, const struct mill_levels *loads,
                            struct mill_run whole)
{
    double half = mill_level_size(cut->load, MILL_LEVEL_PARTS) / 2;
    size_t count = 0;
    for (size_t i = whole.first; i < whole.end; i++)
        count += mill_level_size(loads->level[i], MILL_LEVEL_PARTS) >= half;
    return count;
}

static enum mill_standing standing_of(const struct mill_cut_window *cut, const struct mill_levels *loads,
                                      struct mill_run whole, const struct mill_cut_settings *settings)
{
    const struct mill_air_window *before = &cut->air[MILL_BEFORE];
    const struct mill_air_window *after = &cut->air[MILL_AFTER];
    if (!before->found && !after->found)
        return MILL_FAINT;
    struct mill_level air = mill_air_level_at(cut->air, mill_span_middle(cut->steady));
    double air_scatter = mill_air_scatter(cut->air);
    double step = settings->only_rises ? cut->load.part[0] : mill_level_size(cut->load, MILL_AXES);
    double noise = fmax(settings->cut_scatters * air_scatter, air.part[MILL_RIPPLE]);
    if (step <= fmax(noise, mill_least_change(loads, settings, air)))
        return MILL_FAINT;

    /* A short cut has a flat top, and a push of the table has none. */
    size_t blocks = loaded_blocks(cut, loads, whole);
    bool is_flat = step > settings->cut_scatters * cut->scatter;
    if (blocks < mill_levels_blocks_in(loads, is_flat ? settings->cut_s : 2 * settings->level_s))
        return MILL_BRIEF;

    /* The zero wanders too, and a machine shakes, but with no flat top that stands clear of the ripple. */
    bool is_calm = cut->level.part[MILL_RIPPLE] <= settings->calm_ratio * air.part[MILL_RIPPLE];
    bool comes_back = before->found && after->found;
    bool is_small = step < settings->cut_scatters * air.part[MILL_RIPPLE];
    bool has_top = is_flat && cut->is_steady;
    if ((is_small && (!has_top || step < cut->level.part[MILL_RIPPLE])) ||
        (is_calm && !comes_back && (is_small || !has_top)))
        return MILL_FAINT;
    bool is_shift = is_calm && !comes_back && cut->scatter <= settings->calm_ratio * air_scatter;
    return is_shift && !settings->only_rises ? MILL_SHIFT : MILL_CLEAR;
}

/* An even drift leaves a level load when it is taken off, while a jump of the zero leaves the drift's slope.
 */
static void describe_drift(struct mill_cut_window *cut, double resolution)
{
    const struct mill_air_window *air = cut->air;
    cut->drift = 0;
    cut->zero_jumps = false;
    if (!air[MILL_BEFORE].found || !air[MILL_AFTER].found)
        return;
    double load = mill_level_size(cut->load, MILL_LEVEL_PARTS);
    cut->drift = mill_level_distance(air[MILL_BEFORE].level, air[MILL_AFTER].level, MILL_AXES);
    double share = (double)(cut->steady.end - cut->steady.first) /
                   (mill_span_middle(air[MILL_AFTER].span) - mill_span_middle(air[MILL_BEFORE].span));
    cut->zero_jumps = cut->drift > fmax(MILL_LARGE_DRIFT * load, 1.5 * resolution) &&
                      cut->swell * load > fmax(cut->drift * share / 2, cut->scatter);
}

void mill_cut_window_describe(struct mill_cut_window *cut, const struct mill_levels *loads,
                              struct mill_run whole, struct mill_run steady,
                              const struct mill_cut_settings *settings)
{
    cut->whole = mill_levels_span(loads, whole);
    cut->steady = mill_levels_span(loads, steady);
    cut->load = mill_levels_median(loads, steady);
    cut->scatter = mill_levels_scatter(loads, steady, cut->load, MILL_AXES);
    cut->swell = mill_steady_swell(loads, steady);
    cut->is_steady = !(cut->swell > settings->swell_share);
    describe_drift(cut, loads->resolution);
    cut->rise = mill_steady_rise(loads, whole);
    cut->heavier = heaviest_tenth(loads, whole) / mill_level_size(cut->load, MILL_LEVEL_PARTS);
    cut->standing = standing_of(cut, loads, whole, settings);
    double moment = 0;
    cut->energy = 0;
    for (size_t i = whole.first; i < whole.end; i++) {
        double size = mill_level_size(loads->level[i], MILL_LEVEL_PARTS);
        cut->energy += size * size;
        moment += size * size * mill_span_middle(loads->span[i]);
    }
    cut->centre = cut->energy > 0 ? moment / cut->energy : mill_span_middle(cut->whole);
}
