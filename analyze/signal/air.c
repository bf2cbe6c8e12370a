#include "analyze/signal/air.h"

#include <math.h>
#include <stdlib.h>

/* Of the largest ripple or load: less than this counts as air. */
#define FAINT 0.03
enum { ANCHOR_STEPS = 5 };

/* An end of a calm stretch. The zero runs through those that are air. */
struct anchor {
    size_t step, stretch;
    struct mill_level level;
    bool is_air;
};

struct search {
    const struct mill_levels *levels;
    struct mill_air *air;
    struct anchor *anchors;
    size_t anchor_count;
};

double mill_load_n(struct mill_level load)
{
    return mill_level_distance_n(load, (struct mill_level){ 0 }, MILL_LEVEL_PARTS);
}

static void mark_calm(const struct mill_levels *levels, struct mill_air *air)
{
    double most_n = 0;
    air->noise_n = INFINITY;
    for (size_t i = 0; i < levels->count; i++) {
        /* The larger of two neighbours, so that one lucky step does not set the noise. */
        double ripple_n = levels->level[i].part_n[MILL_RIPPLE];
        air->noise_n = fmin(
            air->noise_n,
            fmax(ripple_n, levels->level[i + 1 < levels->count ? i + 1 : i - (i > 0)].part_n[MILL_RIPPLE]));
        most_n = fmax(most_n, ripple_n);
    }
    for (size_t i = 0; i < levels->count; i++)
        air->step[i].is_calm = levels->level[i].part_n[MILL_RIPPLE] <= 2 * air->noise_n + FAINT * most_n;
}

static void place_anchors(struct search *search)
{
    const struct mill_levels *levels = search->levels;
    for (size_t first = 0; first < levels->count; first++) {
        size_t end = first;
        while (end < levels->count && search->air->step[end].is_calm)
            end++;
        if (end - first >= MILL_AIR_STEPS_MIN) {
            size_t size = end - first < ANCHOR_STEPS ? end - first : ANCHOR_STEPS;
            struct mill_steps ends[] = { { first, first + size }, { end - size, end } };
            for (size_t i = 0; i < 2; i++)
                search->anchors[search->anchor_count++] =
                    (struct anchor){ .step = ends[i].first + size / 2,
                                     .stretch = first,
                                     .level = mill_levels_median(levels, ends[i]) };
        }
        first = end;
    }
}

static struct mill_level between(const struct anchor *from, const struct anchor *to, size_t step)
{
    double share = from->step == to->step
                       ? 0
                       : ((double)step - (double)from->step) / ((double)to->step - (double)from->step);
    struct mill_level level;
    for (size_t part = 0; part < MILL_LEVEL_PARTS; part++)
        level.part_n[part] =
            from->level.part_n[part] + share * (to->level.part_n[part] - from->level.part_n[part]);
    return level;
}

/* How far some steps get from the line through two anchors. */
static double farthest_n(const struct mill_levels *levels, struct mill_steps steps, const struct anchor *from,
                         const struct anchor *to)
{
    double farthest = 0;
    for (size_t i = steps.first; i < steps.end; i++)
        farthest =
            fmax(farthest, mill_level_distance_n(levels->level[i], between(from, to, i), MILL_LEVEL_PARTS));
    return farthest;
}

static bool is_air_again(const struct mill_levels *levels, const struct anchor *air,
                         const struct anchor *next, double largest_n)
{
    double jump_n = mill_level_distance_n(air->level, next->level, MILL_AXES);
    struct mill_steps steps = air->step < next->step ? (struct mill_steps){ air->step, next->step }
                                                     : (struct mill_steps){ next->step, air->step };
    bool came_back = jump_n <= 0.1 * largest_n || jump_n <= 0.5 * farthest_n(levels, steps, air, air);
    bool only_drifted =
        air->stretch == next->stretch && farthest_n(levels, steps, air, next) <= 0.25 * jump_n;
    return came_back || only_drifted;
}

/* Starts from whichever end of the recording reads nearer zero, and goes to the other. */
static void choose_anchors(struct search *search)
{
    size_t last = search->anchor_count - 1;
    struct mill_level zero = { 0 };
    bool backwards = mill_level_distance_n(search->anchors[last].level, zero, MILL_AXES) <
                     mill_level_distance_n(search->anchors[0].level, zero, MILL_AXES);
    struct anchor *air = &search->anchors[backwards ? last : 0];
    double largest_n = farthest_n(search->levels, (struct mill_steps){ 0, search->levels->count }, air, air);
    air->is_air = true;
    for (size_t i = 1; i <= last; i++) {
        struct anchor *next = &search->anchors[backwards ? last - i : i];
        next->is_air = is_air_again(search->levels, air, next, largest_n);
        air = next->is_air ? next : air;
    }
    search->anchor_count = 0;
    for (size_t i = 0; i <= last; i++) {
        if (search->anchors[i].is_air)
            search->anchors[search->anchor_count++] = search->anchors[i];
    }
}

static void measure_loads(const struct search *search)
{
    struct mill_air *air = search->air;
    size_t next = 0;
    for (size_t i = 0; i < search->levels->count; i++) {
        while (next < search->anchor_count && search->anchors[next].step <= i)
            next++;
        struct mill_level zero = { 0 };
        if (search->anchor_count > 0)
            zero = between(&search->anchors[next - (next > 0)],
                           &search->anchors[next - (next == search->anchor_count)], i);
        struct mill_level load = search->levels->level[i];
        for (size_t axis = 0; axis < MILL_AXES; axis++)
            load.part_n[axis] -= zero.part_n[axis];
        double ripple_n = load.part_n[MILL_RIPPLE];
        load.part_n[MILL_RIPPLE] = sqrt(fmax(0, ripple_n * ripple_n - air->noise_n * air->noise_n));
        air->step[i].load = load;
        air->largest_load_n = fmax(air->largest_load_n, mill_load_n(load));
    }
}

enum mill_status mill_air_find(const struct mill_levels *levels, struct mill_air *air, struct mill_error *err)
{
    *air = (struct mill_air){ .step = calloc(levels->count + 1, sizeof *air->step) };
    struct search search = { levels, air, calloc(levels->count + 2, sizeof *search.anchors), 0 };
    if (!air->step || !search.anchors) {
        free(search.anchors);
        mill_air_free(air);
        return MILL_FAIL_MEMORY(err);
    }
    mark_calm(levels, air);
    place_anchors(&search);
    if (search.anchor_count > 0)
        choose_anchors(&search);
    measure_loads(&search);
    for (size_t i = 0; i < levels->count && search.anchor_count > 0; i++) {
        double off_zero_n = mill_level_distance_n(air->step[i].load, (struct mill_level){ 0 }, MILL_AXES);
        air->step[i].is_air =
            air->step[i].is_calm && off_zero_n <= 0.5 * air->noise_n + FAINT * air->largest_load_n;
    }
    free(search.anchors);
    return MILL_OK;
}

void mill_air_free(struct mill_air *air)
{
    free(air->step);
    *air = (struct mill_air){ 0 };
}
