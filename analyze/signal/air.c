#include "analyze/signal/air.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stddef.h>
#include <stdlib.h>

/* Of the largest ripple or load: less than this counts as air. */
#define FAINT 0.03
/* Of the swing of the force: air may wander this much, and shake this much more after a cut than
 * before it. */
#define WANDER 0.02
/* What would cross the whole swing within this time, or within the recording, is a ramp and no drift. */
#define RAMP_MAX_S 100.0

/* A place where the force rests and is calm. The zero runs through those that are air. */
struct anchor {
    size_t step;
    struct mill_level level;
    bool is_air;
};

struct search {
    const struct mill_levels *levels;
    struct mill_air *air;
    double swing_n, calm_n, wander_n, drift_max_n; /* the last is per step */
    struct anchor *anchors;
    size_t anchor_count;
};

double mill_load_n(struct mill_level load)
{
    return mill_level_distance_n(load, (struct mill_level){ 0 }, MILL_LEVEL_PARTS);
}

static void mark_calm(struct search *search)
{
    const struct mill_levels *levels = search->levels;
    struct mill_air *air = search->air;
    double most_n = 0;
    air->noise_n = INFINITY;
    for (size_t i = 0; i < levels->count; i++) {
        /* The larger of two neighbours, so that one lucky step does not set the noise. */
        double ripple_n = levels->level[i].part_n[MILL_RIPPLE];
        size_t neighbour = i + 1 < levels->count ? i + 1 : i - (i > 0);
        air->noise_n = fmin(air->noise_n, fmax(ripple_n, levels->level[neighbour].part_n[MILL_RIPPLE]));
        most_n = fmax(most_n, ripple_n);
        search->swing_n = fmax(search->swing_n,
                               mill_level_distance_n(levels->level[i], levels->level[0], MILL_LEVEL_PARTS));
    }
    search->calm_n = 2 * air->noise_n + fmax(FAINT * most_n, WANDER * search->swing_n);
    for (size_t i = 0; i < levels->count; i++)
        air->step[i].is_calm = levels->level[i].part_n[MILL_RIPPLE] <= search->calm_n;
}

/* The usual change between calm steps two apart; neighbours are too alike once knocks are removed. */
static double calm_jitter_n(const struct search *search)
{
    const struct mill_levels *levels = search->levels;
    size_t count = 0;
    for (size_t i = 2; i < levels->count; i++) {
        if (search->air->step[i].is_calm && search->air->step[i - 2].is_calm)
            levels->scratch[count++] =
                mill_level_distance_n(levels->level[i], levels->level[i - 2], MILL_LEVEL_PARTS);
    }
    return count > 0 ? gsl_stats_select(levels->scratch, 1, count, count / 4) : 0;
}

static struct mill_level blend(struct mill_level from, struct mill_level to, double share)
{
    for (size_t part = 0; part < MILL_LEVEL_PARTS; part++)
        from.part_n[part] += share * (to.part_n[part] - from.part_n[part]);
    return from;
}

/* The steps from `first` on that stay near their own mean. */
static struct mill_steps next_run(const struct search *search, size_t first)
{
    const struct mill_levels *levels = search->levels;
    struct mill_level mean = levels->level[first];
    size_t end = first + 1;
    for (; end < levels->count; end++) {
        if (mill_level_distance_n(levels->level[end], mean, MILL_LEVEL_PARTS) > search->wander_n)
            break;
        mean = blend(mean, levels->level[end], 1 / (double)(end - first + 1));
    }
    return (struct mill_steps){ first, end };
}

/* A slow ramp is cut into runs too, but the halves of each differ by the whole allowance for wander. */
static void anchor_if_resting(struct search *search, struct mill_steps run)
{
    size_t half = (run.end - run.first + 1) / 2;
    struct mill_level early =
        mill_levels_median(search->levels, (struct mill_steps){ run.first, run.first + half });
    struct mill_level late =
        mill_levels_median(search->levels, (struct mill_steps){ run.end - half, run.end });
    double allowed_n = search->wander_n / 3 + search->drift_max_n * (double)half;
    if (late.part_n[MILL_RIPPLE] > search->calm_n ||
        mill_level_distance_n(early, late, MILL_LEVEL_PARTS) > allowed_n)
        return;
    search->anchors[search->anchor_count++] = (struct anchor){ run.first + half / 2, early, false };
    search->anchors[search->anchor_count++] = (struct anchor){ run.end - 1 - half / 2, late, false };
}

static void place_anchors(struct search *search, double rate_hz)
{
    const struct mill_levels *levels = search->levels;
    search->wander_n = WANDER * search->swing_n + 5 * calm_jitter_n(search);
    search->drift_max_n =
        search->swing_n / fmin((double)levels->count, RAMP_MAX_S * rate_hz / levels->frames_per_step);
    for (size_t first = 0; first < levels->count;) {
        struct mill_steps run = next_run(search, first);
        if (run.end - run.first >= MILL_AIR_STEPS_MIN)
            anchor_if_resting(search, run);
        first = run.end;
    }
}

static double jump_n(const struct anchor *from, const struct anchor *to)
{
    return mill_level_distance_n(from->level, to->level, MILL_AXES);
}

/* What the force adds to a zero that drifts evenly from one anchor to the other, around a share of
 * the way. */
static struct mill_level added_at(const struct search *search, const struct anchor *from,
                                  const struct anchor *to, double share)
{
    double way = (double)to->step - (double)from->step;
    double middle = (double)from->step + share * way;
    struct mill_steps steps = { (size_t)(middle - fabs(way) / 20), (size_t)(middle + fabs(way) / 20) + 1 };
    struct mill_level level = mill_levels_median(search->levels, steps);
    struct mill_level zero = blend(from->level, to->level, share);
    for (size_t part = 0; part < MILL_LEVEL_PARTS; part++)
        level.part_n[part] -= zero.part_n[part];
    return level;
}

/* Over a long cut the zero may move as far as the force does. The cut then adds the same all the way. */
static bool only_drifted(const struct search *search, const struct anchor *air, const struct anchor *next)
{
    struct mill_level middle = added_at(search, air, next, 0.5);
    double force_n = mill_level_distance_n(middle, (struct mill_level){ 0 }, MILL_AXES);
    return force_n > 2 * search->wander_n &&
           mill_level_distance_n(added_at(search, air, next, 0.15), middle, MILL_AXES) < 0.2 * force_n &&
           mill_level_distance_n(added_at(search, air, next, 0.85), middle, MILL_AXES) < 0.2 * force_n;
}

static bool came_back(const struct search *search, const struct anchor *air, const struct anchor *next)
{
    size_t first = air->step < next->step ? air->step : next->step;
    size_t last = air->step < next->step ? next->step : air->step;
    double farthest_n = 0;
    for (size_t i = first; i < last; i++)
        farthest_n =
            fmax(farthest_n, mill_level_distance_n(search->levels->level[i], air->level, MILL_LEVEL_PARTS));
    return farthest_n > 2 * search->wander_n &&
           (jump_n(air, next) <= 0.5 * farthest_n || only_drifted(search, air, next));
}

/* Starts from whichever end of the recording reads nearer zero, and goes to the other. */
static void choose_anchors(struct search *search)
{
    size_t last = search->anchor_count - 1;
    ptrdiff_t stride =
        mill_load_n(search->anchors[last].level) < mill_load_n(search->anchors[0].level) ? -1 : 1;
    struct anchor *air = &search->anchors[stride < 0 ? last : 0];
    struct anchor *before_cut = air;
    struct anchor *next = air;
    air->is_air = true;
    for (size_t i = 0; i < last; i++) {
        next += stride;
        if (!came_back(search, air, next) &&
            jump_n(before_cut, next) < jump_n(before_cut, air) - search->wander_n) {
            /* The force comes back further still, so what was taken for air lay on the ramp. */
            for (; air != before_cut; air -= stride)
                air->is_air = false;
            next->is_air = true;
        } else if (came_back(search, air, next)) {
            before_cut = air;
            next->is_air = true;
        } else {
            next->is_air = jump_n(air, next) <= 2 * search->wander_n;
        }
        air = next->is_air ? next : air;
    }
    search->anchor_count = 0;
    for (size_t i = 0; i <= last; i++) {
        if (search->anchors[i].is_air)
            search->anchors[search->anchor_count++] = search->anchors[i];
    }
}

/* `next` is the first anchor after the step. */
static struct mill_level zero_at(const struct search *search, size_t next, size_t step)
{
    if (search->anchor_count == 0)
        return (struct mill_level){ 0 };
    if (next == 0 || next == search->anchor_count)
        return search->anchors[next - (next > 0)].level;
    const struct anchor *from = &search->anchors[next - 1];
    const struct anchor *to = &search->anchors[next];
    return blend(from->level, to->level, (double)(step - from->step) / (double)(to->step - from->step));
}

static void measure_loads(const struct search *search)
{
    struct mill_air *air = search->air;
    size_t next = 0;
    for (size_t i = 0; i < search->levels->count; i++) {
        while (next < search->anchor_count && search->anchors[next].step <= i)
            next++;
        struct mill_level zero = zero_at(search, next, i);
        struct mill_level load = search->levels->level[i];
        air->step[i].is_air = search->anchor_count > 0 && air->step[i].is_calm &&
                              mill_level_distance_n(load, zero, MILL_AXES) <= 1.5 * search->wander_n;
        for (size_t axis = 0; axis < MILL_AXES; axis++)
            load.part_n[axis] -= zero.part_n[axis];
        double ripple_n = load.part_n[MILL_RIPPLE];
        load.part_n[MILL_RIPPLE] = sqrt(fmax(0, ripple_n * ripple_n - air->noise_n * air->noise_n));
        air->load[i] = load;
        air->largest_load_n = fmax(air->largest_load_n, mill_load_n(load));
    }
}

enum mill_status mill_air_find(const struct mill_levels *levels, double rate_hz, struct mill_air *air,
                               struct mill_error *err)
{
    *air = (struct mill_air){ .step = calloc(levels->count + 1, sizeof *air->step) };
    air->load = calloc(levels->count + 1, sizeof *air->load);
    struct search search = { .levels = levels, .air = air };
    search.anchors = calloc(levels->count + 2, sizeof *search.anchors);
    if (!air->step || !air->load || !search.anchors) {
        free(search.anchors);
        mill_air_free(air);
        return MILL_FAIL_MEMORY(err);
    }
    mark_calm(&search);
    place_anchors(&search, rate_hz);
    if (search.anchor_count > 0)
        choose_anchors(&search);
    measure_loads(&search);
    free(search.anchors);
    return MILL_OK;
}

void mill_air_free(struct mill_air *air)
{
    free(air->step);
    free(air->load);
    *air = (struct mill_air){ 0 };
}
