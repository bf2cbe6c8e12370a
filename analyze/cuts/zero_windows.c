#include "analyze/cuts/zero_windows.h"

#include <stdlib.h>

#include "analyze/cuts/standing.h"

/* Gives rests->count if no rest lies under a given span. */
static size_t rest_under(const struct mill_levels *levels, const struct mill_rests *rests,
                         const struct mill_span *given, size_t count)
{
    size_t best = rests->count;
    size_t most = 0;
    for (size_t span = 0; span < count && most == 0; span++) {
        struct mill_run run = mill_levels_run(levels, given[span]);
        for (size_t i = 0; i < rests->count; i++) {
            size_t shared = mill_run_length(mill_run_overlap(rests->rest[i].run, run));
            best = shared > most ? i : best;
            most = shared > most ? shared : most;
        }
    }
    return best;
}

static void add_run(struct mill_runs *runs, struct mill_run run)
{
    struct mill_run *last = runs->count > 0 ? &runs->run[runs->count - 1] : NULL;
    if (!last || run.first > last->end)
        runs->run[runs->count++] = run;
    else if (run.end > last->end)
        last->end = run.end;
}

static enum mill_status add_given(const struct mill_levels *levels, const struct mill_span *given,
                                  size_t count, struct mill_runs *air, struct mill_error *err)
{
    struct mill_runs both = { .run = calloc(air->count + count, sizeof *both.run) };
    if (!both.run)
        return MILL_FAIL_MEMORY(err);
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        struct mill_run run = mill_levels_nearest_run(levels, given[i]);
        while (found < air->count && air->run[found].first <= run.first)
            add_run(&both, air->run[found++]);
        add_run(&both, run);
    }
    while (found < air->count)
        add_run(&both, air->run[found++]);
    free(air->run);
    *air = both;
    return MILL_OK;
}

enum mill_status mill_air_find(struct mill_pass_search *search, const struct mill_rests *rests,
                               const struct mill_span *given, size_t count, struct mill_error *err)
{
    const struct mill_levels *levels = search->levels;
    search->air = (struct mill_runs){ 0 };
    size_t start = rest_under(levels, rests, given, count);
    if (count == 0 && rests->count > 0)
        start = mill_air_start(levels, rests, search->settings);
    if (start < rests->count)
        MILL_TRY(mill_air_follow(levels, rests, start, search->settings, &search->air, err));
    return count > 0 ? add_given(levels, given, count, &search->air, err) : MILL_OK;
}

void mill_zero_windows_apply(const struct mill_levels *levels, const struct mill_span *given, size_t count,
                             struct mill_cut_windows *windows)
{
    for (struct mill_cut_window *cut = windows->cut; count > 0 && cut < windows->cut + windows->count;
         cut++) {
        cut->air[MILL_BEFORE] = cut->air[MILL_AFTER] = (struct mill_air_window){ 0 };
        for (size_t i = 0; i < count && !cut->air[MILL_AFTER].found; i++) {
            enum mill_side side =
                mill_span_middle(given[i]) < mill_span_middle(cut->steady) ? MILL_BEFORE : MILL_AFTER;
            cut->air[side] = mill_air_window_of(levels, mill_levels_nearest_run(levels, given[i]));
        }
    }
}
