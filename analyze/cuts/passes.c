#include "analyze/cuts/passes.h"

#include <math.h>
#include <stdlib.h>

#include "analyze/cuts/standing.h"
#include "analyze/cuts/steady.h"
#include "analyze/cuts/steps.h"

/* A cut starts and ends where its load crosses this share, as a rise time does. */
#define EDGE_SHARE 0.1

struct pass {
    const struct mill_pass_search *search;
    struct mill_cut_windows *windows;
    struct mill_levels loads; /* the levels over the zero; only this pass's blocks are set */
    struct mill_air_window air[MILL_SIDES];
    double least_change;
};

static double size_at(const struct pass *pass, size_t block)
{
    if (pass->search->settings->only_rises)
        return pass->loads.level[block].part[0];
    return mill_level_size(pass->loads.level[block], MILL_LEVEL_PARTS);
}

/* Keeps clear of the foot of the ramp, which is too faint to tell from air. */
static struct mill_air_window air_beside(const struct mill_pass_search *search, struct mill_run air,
                                         enum mill_side side)
{
    const struct mill_levels *levels = search->levels;
    size_t margin = mill_levels_blocks_in(levels, search->settings->level_s);
    size_t used = mill_levels_blocks_in(levels, search->settings->air_s);
    if (margin > mill_run_length(air) / 4)
        margin = mill_run_length(air) / 4;
    if (side == MILL_BEFORE)
        air = mill_run_tail((struct mill_run){ air.first, air.end - margin }, used);
    else
        air = mill_run_head((struct mill_run){ air.first + margin, air.end }, used);
    return mill_air_window_of(levels, air);
}

/* `next_air` is the index of the first air after the pass. */
static void take_zero_off(struct pass *pass, size_t next_air, struct mill_run run)
{
    const struct mill_pass_search *search = pass->search;
    pass->air[MILL_BEFORE] = pass->air[MILL_AFTER] = (struct mill_air_window){ 0 };
    if (next_air > 0)
        pass->air[MILL_BEFORE] = air_beside(search, search->air.run[next_air - 1], MILL_BEFORE);
    if (next_air < search->air.count)
        pass->air[MILL_AFTER] = air_beside(search, search->air.run[next_air], MILL_AFTER);
    struct mill_level zero = { 0 };
    for (size_t i = run.first; i < run.end; i++) {
        zero = mill_air_level_at(pass->air, mill_span_middle(search->levels->span[i]));
        pass->loads.level[i] = mill_level_over(search->levels->level[i], zero);
    }
    pass->least_change = mill_least_change(search->levels, search->settings, zero);
}

static struct mill_run without_light_ends(const struct pass *pass, struct mill_run run, double least)
{
    while (run.first < run.end && size_at(pass, run.first) < least)
        run.first++;
    while (run.end > run.first && size_at(pass, run.end - 1) < least)
        run.end--;
    return run;
}

/* Without the ends at which the load is no more than the sensor's creep. */
static struct mill_run loaded_part(const struct pass *pass, struct mill_run run)
{
    double heaviest = 0;
    for (size_t i = run.first; i + MILL_RUN_BLOCKS_MIN <= run.end; i++)
        heaviest = fmax(heaviest, fmin(size_at(pass, i), fmin(size_at(pass, i + 1), size_at(pass, i + 2))));
    double creep = pass->search->settings->creep_share * heaviest;
    return without_light_ends(pass, run, fmax(creep, pass->least_change));
}

/* If they take much of the window, they are no outliers, and it is not steady. */
static enum mill_status add_outliers(const struct pass *pass, struct mill_run steady,
                                     struct mill_cut_window *cut, struct mill_error *err)
{
    const struct mill_cut_settings *settings = pass->search->settings;
    double limit = fmax(settings->cut_scatters * cut->scatter,
                        settings->minor_share * mill_level_size(cut->load, MILL_LEVEL_PARTS));
    size_t level_blocks = mill_levels_blocks_in(&pass->loads, settings->level_s);
    size_t earlier = pass->windows->outliers.count;
    double share = 0;
    for (struct mill_run run = { steady.first, steady.first }; run.first < steady.end;
         run.first = ++run.end) {
        while (run.end < steady.end &&
               mill_level_distance(pass->loads.level[run.end], cut->load, MILL_AXES) > limit)
            run.end++;
        share += (double)mill_run_length(run) / (double)mill_run_length(steady);
        if (run.end > run.first && mill_run_length(run) < level_blocks)
            MILL_TRY(mill_spans_add(&pass->windows->outliers, mill_levels_span(&pass->loads, run), err));
    }
    if (share > settings->minor_share) {
        pass->windows->outliers.count = earlier;
        cut->is_steady = false;
    }
    return MILL_OK;
}

static struct mill_cut_window describe(const struct pass *pass, struct mill_run whole, struct mill_run steady)
{
    struct mill_cut_window cut = { .pass = pass->windows->passes,
                                   .air = { pass->air[MILL_BEFORE], pass->air[MILL_AFTER] },
                                   .level = mill_levels_median(pass->search->levels, steady) };
    mill_cut_window_describe(&cut, &pass->loads, whole, steady, pass->search->settings);
    return cut;
}

/* A block at either end may hold the top of a ramp without showing it. */
static struct mill_run steady_part(const struct pass *pass, struct mill_run whole)
{
    struct mill_run steady =
        mill_steady_find(&pass->loads, whole, pass->least_change, pass->search->settings);
    if (mill_run_length(steady) < 3 * (size_t)MILL_RUN_BLOCKS_MIN)
        return steady;
    steady.first += steady.first > pass->search->place.first;
    steady.end -= steady.end < pass->search->place.end;
    return steady;
}

static enum mill_status add_cut(const struct pass *pass, struct mill_run whole, struct mill_error *err)
{
    struct mill_run steady = steady_part(pass, whole);
    double load = mill_level_size(mill_levels_median(&pass->loads, steady), MILL_LEVEL_PARTS);
    struct mill_run loaded = without_light_ends(pass, whole, EDGE_SHARE * load);
    if (loaded.first <= steady.first && loaded.end >= steady.end)
        whole = loaded;
    struct mill_cut_window cut = describe(pass, whole, steady);

    if (!pass->search->keeps_passes_whole)
        MILL_TRY(add_outliers(pass, steady, &cut, err));
    return mill_cut_windows_add(pass->windows, &cut, err);
}

/* A pause parts two cuts at one level, even if it is too short for the force to come to rest. */
static enum mill_status add_level(const struct pass *pass, struct mill_run whole, struct mill_error *err)
{
    const struct mill_cut_settings *settings = pass->search->settings;
    struct mill_run steady = steady_part(pass, whole);
    double paused =
        settings->minor_share * mill_level_size(mill_levels_median(&pass->loads, steady), MILL_LEVEL_PARTS);
    size_t pause_blocks = mill_levels_blocks_in(&pass->loads, settings->burst_s);
    for (struct mill_run dip = { steady.first, steady.first }; dip.first < steady.end;
         dip.first = ++dip.end) {
        while (dip.end < steady.end && size_at(pass, dip.end) < paused)
            dip.end++;
        if (mill_run_length(dip) < pause_blocks || dip.first == whole.first || dip.end == whole.end)
            continue;
        MILL_TRY(add_cut(pass, (struct mill_run){ whole.first, dip.first }, err));
        whole.first = dip.end;
    }
    return add_cut(pass, whole, err);
}

static double duration_of(const struct mill_cut_window *cut)
{
    return (double)(cut->steady.end - cut->steady.first);
}

/* Drops the ways in and out of the pass whose first cut is `first`: light levels, and brief ones. */
static void drop_minor_levels(const struct pass *pass, size_t first)
{
    struct mill_cut_windows *windows = pass->windows;
    double share = pass->search->settings->minor_share;
    struct mill_cut_window main_cut = windows->cut[first];
    for (size_t i = first; i < windows->count; i++)
        main_cut = windows->cut[i].energy > main_cut.energy ? windows->cut[i] : main_cut;
    double main_load = mill_level_size(main_cut.load, MILL_LEVEL_PARTS);
    size_t kept = first;
    for (size_t i = first; i < windows->count; i++) {
        const struct mill_cut_window *cut = &windows->cut[i];
        double load = mill_level_size(cut->load, MILL_LEVEL_PARTS) / main_load;
        double duration = duration_of(cut) / duration_of(&main_cut);
        bool is_light = load < share && duration < 1;
        bool is_brief = load < 1 && duration < share * share;
        if (!is_light && !is_brief)
            windows->cut[kept++] = *cut;
    }
    windows->count = kept;
}

static enum mill_status add_pass(const struct pass *pass, struct mill_run run, struct mill_error *err)
{
    pass->windows->passes++;
    if (pass->search->keeps_passes_whole)
        return add_cut(pass, run, err);
    size_t first = pass->windows->count;
    struct mill_runs levels;
    enum mill_status status =
        mill_steps_find(&pass->loads, run, pass->least_change, pass->search->settings, &levels, err);
    for (size_t i = 0; i < levels.count && status == MILL_OK; i++)
        status = add_level(pass, levels.run[i], err);
    free(levels.run);
    if (status == MILL_OK)
        drop_minor_levels(pass, first);
    return status;
}

static enum mill_status start_pass(struct pass *pass, const struct mill_pass_search *search,
                                   struct mill_cut_windows *windows, struct mill_error *err)
{
    *pass = (struct pass){ .search = search, .windows = windows, .loads = *search->levels };
    pass->loads.level = calloc(search->levels->count + 1, sizeof *pass->loads.level);
    return pass->loads.level ? MILL_OK : MILL_FAIL_MEMORY(err);
}

enum mill_status mill_passes_find(const struct mill_pass_search *search, struct mill_cut_windows *windows,
                                  struct mill_error *err)
{
    struct pass pass;
    enum mill_status status = start_pass(&pass, search, windows, err);
    const struct mill_runs *air = &search->air;
    for (size_t next = 0; next <= air->count && status == MILL_OK; next++) {
        struct mill_run run = { next > 0 ? air->run[next - 1].end : 0,
                                next < air->count ? air->run[next].first : search->levels->count };
        run = mill_run_overlap(run, search->place);
        if (run.first == run.end)
            continue;
        take_zero_off(&pass, next, run);
        run = loaded_part(&pass, run);
        if (run.first < run.end)
            status = add_pass(&pass, run, err);
    }
    free(pass.loads.level);
    return status;
}

static bool is_flat_throughout(const struct mill_pass_search *search, const struct mill_cut_window *cut)
{
    double load = mill_level_size(cut->load, MILL_LEVEL_PARTS);
    double reach = fmax(search->settings->same_scatters * cut->scatter, search->settings->step_share * load);
    struct mill_run ends[] = { mill_run_head(search->place, MILL_RUN_BLOCKS_MIN),
                               mill_run_tail(search->place, MILL_RUN_BLOCKS_MIN) };
    for (size_t i = 0; i < MILL_COUNT(ends); i++) {
        if (mill_level_distance(mill_levels_median(search->levels, ends[i]), cut->level, MILL_AXES) > reach)
            return false;
    }
    return true;
}

void mill_passes_fit_place(const struct mill_pass_search *search, struct mill_span place,
                           struct mill_cut_windows *windows)
{
    double longest = 0;
    for (size_t i = 0; i < windows->count; i++)
        longest = fmax(longest, duration_of(&windows->cut[i]));
    size_t kept = 0;
    for (size_t i = 0; i < windows->count; i++) {
        struct mill_run run = mill_levels_run(search->levels, windows->cut[i].whole);
        bool is_at_an_end = run.first == search->place.first || run.end == search->place.end;
        if (!is_at_an_end || duration_of(&windows->cut[i]) >= search->settings->minor_share * longest)
            windows->cut[kept++] = windows->cut[i];
    }
    windows->count = kept;
    if (kept == 1 && is_flat_throughout(search, windows->cut))
        windows->cut->whole = windows->cut->steady = place;
}

enum mill_status mill_passes_impose(const struct mill_pass_search *search, struct mill_span span,
                                    struct mill_cut_windows *windows, struct mill_error *err)
{
    struct mill_run run = mill_levels_nearest_run(search->levels, span);
    size_t next_air = 0;
    while (next_air < search->air.count &&
           search->air.run[next_air].first + search->air.run[next_air].end <= run.first + run.end)
        next_air++;
    struct pass pass;
    MILL_TRY(start_pass(&pass, search, windows, err));
    take_zero_off(&pass, next_air, run);
    windows->passes++;
    struct mill_cut_window cut = describe(&pass, run, run);
    free(pass.loads.level);
    cut.whole = cut.steady = span;
    cut.heavier = NAN;
    return mill_cut_windows_add(windows, &cut, err);
}
