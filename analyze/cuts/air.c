#include "analyze/cuts/air.h"

#include <math.h>
#include <stddef.h>
#include <stdlib.h>

/* So many times that the signal comes part of the way back are compared, before the nearest is taken. */
enum { RETURNS_COMPARED = 4 };
/* A stretch of air may be as short as this part of a recording. */
enum { AIR_PARTS_MAX = 16 };

struct follower {
    const struct mill_levels *levels;
    const struct mill_rests *rests;
    const struct mill_cut_settings *settings;
    bool *is_air; /* for each rest */
};

/* A walk from one rest of air over the rests after it, or before it. */
struct walk {
    const struct follower *follower;
    const struct mill_rest *air;
    ptrdiff_t stride;
    enum mill_side near, far;     /* the ends of a rest that the walk meets first, and last */
    double farthest, held;        /* the largest load so far, and the largest that lasted as a cut does */
    double latest;                /* the largest load in the blocks that were last passed over */
    const struct mill_rest *busy; /* the last rest that is livelier than the air, or NULL */
    const struct mill_rest *calm; /* the last rest before the first busy one, or NULL */
    struct mill_level entry;      /* the step between those two */
};

double mill_least_change(const struct mill_levels *levels, const struct mill_cut_settings *settings,
                         struct mill_level reading)
{
    return fmax(settings->reading_share * mill_level_size(reading, MILL_AXES), levels->resolution / 2);
}

static double ripple_of(const struct mill_rest *rest)
{
    return rest->level.part[MILL_RIPPLE];
}

static double variation_of(const struct mill_rest *rest)
{
    return hypot(ripple_of(rest), rest->level_scatter);
}

static double least_variation(const struct mill_rests *rests, size_t least_blocks)
{
    double least = INFINITY;
    for (const struct mill_rest *rest = rests->rest; rest < rests->rest + rests->count; rest++) {
        /* A channel at the end of its range has no ripple at all. */
        bool is_inside = rest > rests->rest && rest + 1 < rests->rest + rests->count;
        if (mill_run_length(rest->run) >= least_blocks && !(is_inside && ripple_of(rest) == 0))
            least = fmin(least, variation_of(rest));
    }
    return least;
}

/* Among rests that are about as calm, air is the one near the file's own zero. Most recordings start and end
 * in air, so a rest inside must be much nearer to win. */
static size_t calmest_rest(const struct mill_rests *rests, const struct mill_cut_settings *settings,
                           size_t least_blocks)
{
    double calm = settings->calm_ratio * least_variation(rests, least_blocks);
    size_t best = 0;
    double best_size = INFINITY;
    for (size_t i = 0; i < rests->count; i++) {
        const struct mill_rest *rest = &rests->rest[i];
        bool is_outer = i == 0 || i + 1 == rests->count;
        double size = mill_level_size(rest->level, MILL_AXES);
        if (!is_outer)
            size = (size + variation_of(rest)) / settings->minor_share;
        bool lasts = is_outer || mill_run_length(rest->run) >= least_blocks;
        if (lasts && variation_of(rest) <= calm && size < best_size) {
            best = i;
            best_size = size;
        }
    }
    return best;
}

static size_t lowest_rest(const struct mill_rests *rests, size_t least_blocks)
{
    size_t lowest = 0;
    double lowest_level = INFINITY;
    for (size_t i = 0; i < rests->count; i++) {
        const struct mill_rest *rest = &rests->rest[i];
        if (mill_run_length(rest->run) >= least_blocks && rest->level.part[0] < lowest_level) {
            lowest = i;
            lowest_level = rest->level.part[0];
        }
    }
    return lowest;
}

size_t mill_air_start(const struct mill_levels *levels, const struct mill_rests *rests,
                      const struct mill_cut_settings *settings)
{
    /* A short recording has little air, so what lasts is less there. */
    double length_s = (double)levels->count * levels->block_s;
    size_t least_blocks = mill_levels_blocks_in(levels, fmin(settings->cut_s / 2, length_s / AIR_PARTS_MAX));
    return settings->only_rises ? lowest_rest(rests, least_blocks)
                                : calmest_rest(rests, settings, least_blocks);
}

static double load_of(const struct walk *walk, struct mill_level level)
{
    struct mill_level load = mill_level_over(level, walk->air->end[walk->far]);
    if (walk->follower->settings->only_rises)
        return fmax(0, load.part[0]);
    return mill_level_size(load, MILL_LEVEL_PARTS);
}

/* The calmer of the two rests decides, since a restless one would carry the air off to any level. */
static double tolerance_of(const struct walk *walk, const struct mill_rest *rest)
{
    const struct follower *follower = walk->follower;
    return fmax(follower->settings->same_scatters * fmin(walk->air->level_scatter, rest->level_scatter),
                mill_least_change(follower->levels, follower->settings, walk->air->level));
}

static bool is_at_air(const struct walk *walk, const struct mill_rest *rest)
{
    struct mill_level air = walk->air->end[walk->far];
    struct mill_level level = rest->end[walk->near];
    const struct mill_cut_settings *settings = walk->follower->settings;
    if (settings->only_rises)
        return load_of(walk, level) <= tolerance_of(walk, rest);
    return mill_level_distance(level, air, MILL_AXES) <= tolerance_of(walk, rest) &&
           ripple_of(rest) - ripple_of(walk->air) <= settings->same_scatters * walk->air->ripple_scatter;
}

static void pass_over(struct walk *walk, struct mill_run run)
{
    const struct mill_levels *levels = walk->follower->levels;
    walk->latest = 0;
    for (size_t i = run.first; i < run.end; i++)
        walk->latest = fmax(walk->latest, load_of(walk, levels->level[i]));
    walk->farthest = fmax(walk->farthest, walk->latest);
    size_t cut_blocks = mill_levels_blocks_in(levels, walk->follower->settings->cut_s);
    for (size_t first = run.first; first + cut_blocks <= run.end; first += cut_blocks / 2) {
        double least = INFINITY;
        for (size_t i = first; i < first + cut_blocks && least > walk->held; i++)
            least = fmin(least, load_of(walk, levels->level[i]));
        walk->held = fmax(walk->held, least);
    }
}

static bool is_calm(const struct walk *walk, const struct mill_rest *rest)
{
    return variation_of(rest) <= walk->follower->settings->calm_ratio * variation_of(walk->air);
}

/* Wherever the zero has gone meanwhile, a cut ends when the force steps back by about as much as it stepped
 * in, and falls calm. */
static bool has_stepped_back(const struct walk *walk, const struct mill_rest *rest)
{
    if (!walk->busy || !is_calm(walk, rest))
        return false;
    struct mill_level exit = mill_level_over(walk->busy->end[walk->far], rest->end[walk->near]);
    double entry = mill_level_size(walk->entry, MILL_AXES);
    double mismatch = mill_level_distance(exit, walk->entry, MILL_AXES);
    /* A light cut under much noise is calm too, but only if it is too light for its ripple to show. */
    double share = fmin(1, mill_level_distance(rest->end[walk->near], walk->air->level, MILL_AXES) / entry);
    double calm_ratio = walk->follower->settings->calm_ratio;
    return mismatch < walk->follower->settings->return_share * entry && entry > walk->held / 4 &&
           share * variation_of(walk->busy) > calm_ratio * calm_ratio * variation_of(walk->air);
}

static void note_rest(struct walk *walk, const struct mill_rest *rest)
{
    if (mill_run_length(rest->run) <
        mill_levels_blocks_in(walk->follower->levels, walk->follower->settings->cut_s))
        return;
    if (is_calm(walk, rest)) {
        walk->calm = walk->busy ? walk->calm : rest;
        return;
    }
    if (!walk->busy)
        walk->entry =
            mill_level_over(rest->end[walk->near], (walk->calm ? walk->calm : walk->air)->end[walk->far]);
    walk->busy = rest;
}

static struct mill_run between(const struct mill_rest *one, const struct mill_rest *other)
{
    if (one < other)
        return (struct mill_run){ one->run.end, other->run.first };
    return (struct mill_run){ other->run.end, one->run.first };
}

/* The force dies away after a cut, so the air is the last of the rests that each come nearer. */
static const struct mill_rest *settle(const struct walk *walk, const struct mill_rest *rest,
                                      const struct mill_rest *last)
{
    for (; rest != last && !is_at_air(walk, rest); rest += walk->stride) {
        const struct mill_rest *next = rest + walk->stride;
        struct walk onward = { .follower = walk->follower, .air = walk->air, .far = walk->far };
        pass_over(&onward, between(rest, next));
        double load = load_of(walk, rest->end[walk->near]);
        bool is_nearer = load_of(walk, next->end[walk->near]) < load - tolerance_of(walk, next);
        bool stays_calm = ripple_of(next) <= walk->follower->settings->calm_ratio * ripple_of(rest);
        if (!is_nearer || !stays_calm || onward.held > 2 * load)
            break;
    }
    return rest;
}

/* The rests are NULL if the signal does not come back. */
struct comeback {
    const struct mill_rest *first; /* at which it is back */
    const struct mill_rest *air;   /* at which it has settled */
    bool first_is_air; /* the cut has plainly ended there, and what is left is an offset and no tail */
};

/* The next one on the way from `air` to `last`. */
static struct comeback next_comeback(const struct follower *follower, const struct mill_rest *air,
                                     const struct mill_rest *last)
{
    const struct mill_cut_settings *settings = follower->settings;
    struct walk walk = { follower, air, .stride = 1, .near = MILL_BEFORE, .far = MILL_AFTER };
    if (last < air)
        walk = (struct walk){ follower, air, .stride = -1, .near = MILL_AFTER, .far = MILL_BEFORE };
    const struct mill_rest *nearest = NULL;
    size_t returns = 0;
    bool is_back = false;
    for (const struct mill_rest *rest = air; rest != last && (is_back || returns < RETURNS_COMPARED);) {
        pass_over(&walk, between(rest, rest + walk.stride));
        rest += walk.stride;
        double load = load_of(&walk, rest->end[walk.near]);
        bool has_ended = has_stepped_back(&walk, rest);
        if (has_ended || is_at_air(&walk, rest) || load <= settings->creep_share * walk.held)
            return (struct comeback){ rest, settle(&walk, rest, last), has_ended };
        bool was_back = is_back && walk.latest <= settings->return_share * walk.farthest;
        is_back = load <= settings->return_share * walk.farthest;
        returns += is_back && !was_back;
        if (is_back && (!nearest || load < settings->return_share * load_of(&walk, nearest->end[walk.near])))
            nearest = rest;
        pass_over(&walk, rest->run);
        note_rest(&walk, rest);
    }
    return (struct comeback){ nearest, nearest ? settle(&walk, nearest, last) : NULL, false };
}

/* Each new air is also followed back to the one before it, which finds air whose zero had already moved. */
static void follow(const struct follower *follower, const struct mill_rest *air, const struct mill_rest *last)
{
    const struct mill_rest *first = follower->rests->rest;
    for (struct comeback next = next_comeback(follower, air, last); next.air;
         next = next_comeback(follower, air, last)) {
        follower->is_air[next.air - first] = true;
        follower->is_air[next.first - first] |= next.first_is_air;
        const struct mill_rest *back = next_comeback(follower, next.first, air).air;
        for (; back && back != air; back = next_comeback(follower, back, air).air)
            follower->is_air[back - first] = true;
        air = next.air;
    }
}

static double added_ripple(const struct mill_rest *rest, const struct mill_rest *air)
{
    return mill_level_over(rest->level, air->level).part[MILL_RIPPLE];
}

/* A lighter level of a cut has the same ripple for each newton of its mean, and an offset has none. */
static bool lacks_teeth(const struct mill_rest *rest, const struct mill_rest *cut,
                        const struct mill_rest *air, const struct mill_cut_settings *settings)
{
    double share = mill_level_distance(rest->level, air->level, MILL_AXES) /
                   mill_level_distance(cut->level, air->level, MILL_AXES);
    return added_ripple(rest, air) <
               settings->return_share * fmin(share, settings->return_share) * added_ripple(cut, air) &&
           share * added_ripple(cut, air) > settings->minor_share * ripple_of(air);
}

/* A load with no teeth that is the same on both sides of a cut with teeth is no cut, but an offset, as from
 * the coolant's jet. `first` and `last` are the outer rests of a pass beside `air`. */
static void mark_shoulders(const struct follower *follower, const struct mill_rest *air,
                           const struct mill_rest *first, const struct mill_rest *last)
{
    const struct mill_cut_settings *settings = follower->settings;
    size_t cut_blocks = mill_levels_blocks_in(follower->levels, settings->cut_s);
    while (first < last && mill_run_length(first->run) < cut_blocks)
        first++;
    while (last > first && mill_run_length(last->run) < cut_blocks)
        last--;
    const struct mill_rest *busiest = first;
    for (const struct mill_rest *rest = first; rest < last; rest++) {
        if (mill_run_length(rest->run) >= cut_blocks && ripple_of(rest) > ripple_of(busiest))
            busiest = rest;
    }
    double shoulder = mill_level_distance(first->level, air->level, MILL_AXES);
    bool are_alike =
        mill_level_distance(first->level, last->level, MILL_AXES) < settings->return_share * shoulder;
    bool have_no_teeth =
        lacks_teeth(first, busiest, air, settings) && lacks_teeth(last, busiest, air, settings);
    bool is_cut =
        mill_level_distance(busiest->level, first->level, MILL_AXES) > settings->minor_share * shoulder &&
        ripple_of(busiest) > settings->calm_ratio * settings->calm_ratio * ripple_of(first);
    if (are_alike && have_no_teeth && is_cut)
        follower->is_air[first - follower->rests->rest] = follower->is_air[last - follower->rests->rest] =
            true;
}

static void find_shoulders(const struct follower *follower)
{
    const struct mill_rests *rests = follower->rests;
    for (size_t first = 0, end = 0; first < rests->count; first = ++end) {
        while (end < rests->count && !follower->is_air[end])
            end++;
        if (end - first >= 3)
            mark_shoulders(follower, &rests->rest[first > 0 ? first - 1 : end], &rests->rest[first],
                           &rests->rest[end - 1]);
    }
}

/* Air is parted only by a gap, or by a step between two rests that each last long enough to give a zero. */
static bool is_one_stretch(const struct follower *follower, const struct mill_rest *air,
                           const struct mill_rest *next)
{
    struct walk walk = { follower, air, .stride = 1, .near = MILL_BEFORE, .far = MILL_AFTER };
    size_t cut_blocks = mill_levels_blocks_in(follower->levels, follower->settings->cut_s);
    bool both_last = mill_run_length(air->run) >= cut_blocks && mill_run_length(next->run) >= cut_blocks;
    bool steps = mill_level_distance(air->end[MILL_AFTER], next->end[MILL_BEFORE], MILL_AXES) >
                 tolerance_of(&walk, next);
    return mill_run_length(between(air, next)) < MILL_RUN_BLOCKS_MIN && !(both_last && steps);
}

enum mill_status mill_air_follow(const struct mill_levels *levels, const struct mill_rests *rests,
                                 size_t start, const struct mill_cut_settings *settings,
                                 struct mill_runs *air, struct mill_error *err)
{
    *air = (struct mill_runs){ .run = calloc(rests->count, sizeof *air->run) };
    struct follower follower = { levels, rests, settings, calloc(rests->count, sizeof(bool)) };
    if (!air->run || !follower.is_air) {
        free(follower.is_air);
        return MILL_FAIL_MEMORY(err);
    }
    follower.is_air[start] = true;
    follow(&follower, &rests->rest[start], &rests->rest[rests->count - 1]);
    follow(&follower, &rests->rest[start], &rests->rest[0]);
    find_shoulders(&follower);
    for (size_t i = 0; i < rests->count; i++) {
        const struct mill_rest *rest = &rests->rest[i];
        if (!follower.is_air[i])
            continue;
        if (i > 0 && follower.is_air[i - 1] && is_one_stretch(&follower, rest - 1, rest))
            air->run[air->count - 1].end = rest->run.end;
        else
            air->run[air->count++] = rest->run;
    }
    free(follower.is_air);
    return MILL_OK;
}
