#include "analyze/forces/search.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "analyze/cuts/passes.h"
#include "analyze/cuts/zero_windows.h"
#include "analyze/forces/evidence.h"

/* Of the heaviest cut. A dynamometer's own cross-talk and hysteresis are about this large. */
#define LIGHTEST_CUT 0.005

struct finder {
    struct mill_survey *survey;
    const struct mill_reduce_options *options;
    struct mill_pass_search search;
    struct mill_span place;
    bool has_place;
    struct mill_span zero[MILL_ZERO_WINDOWS_MAX];
    struct mill_cut_windows *windows;
    struct mill_spans passed_over; /* stretches that stand out of the air and are no cuts */
};

static const struct mill_recording *recording_of(const struct finder *finder)
{
    return finder->survey->selection->recording;
}

/* `key` names the interval for the user. */
static enum mill_status span_of(const struct finder *finder, struct mill_interval interval, const char *key,
                                struct mill_span *span, struct mill_notes *notes, struct mill_error *err)
{
    const struct mill_recording *recording = recording_of(finder);
    struct mill_interval all = mill_interval_of(recording, (struct mill_span){ 0, recording->frames });
    if (mill_recording_span(recording, interval.start_s, interval.end_s, span, err) != MILL_OK)
        return MILL_FAIL(err, MILL_EDATA,
                         "%s, %.10g to %.10g s, holds no samples; choose times between %.10g and %.10g s, "
                         "which is the file's own time",
                         key, interval.start_s, interval.end_s, all.start_s, all.end_s);
    double slack_s = finder->search.levels->block_s;
    if (interval.start_s < all.start_s - slack_s || interval.end_s > all.end_s + slack_s)
        mill_note(notes, MILL_NOTE_WINDOW_CROPPED,
                  "%s, %.10g to %.10g s, reaches past the recording, which lasts from %.10g to %.10g s", key,
                  interval.start_s, interval.end_s, all.start_s, all.end_s);
    return MILL_OK;
}

static enum mill_status read_choice(struct finder *finder, struct mill_notes *notes, struct mill_error *err)
{
    const struct mill_cut_choice *choice = &finder->options->choice;
    const struct mill_recording *recording = recording_of(finder);
    MILL_TRY(mill_recording_span(recording, choice->place.start_s, choice->place.end_s, &finder->place, err));
    /* Of plunges and cycles, from and to choose whole ones, later. */
    finder->has_place = mill_interval_is_given(choice->place) && finder->options->operation == MILL_STRAIGHT;
    finder->search.place = (struct mill_run){ 0, finder->search.levels->count };
    if (finder->has_place)
        finder->search.place = mill_levels_run(finder->search.levels, finder->place);
    for (size_t i = 0; i < choice->zero_count; i++)
        MILL_TRY(span_of(finder, choice->zero[i], "a stretch of zero_windows", &finder->zero[i], notes, err));
    return MILL_OK;
}

static enum mill_status find_air(struct finder *finder, struct mill_error *err)
{
    struct mill_pass_search *search = &finder->search;
    struct mill_rests rests;
    enum mill_status status = mill_rests_find(search->levels, search->settings, &rests, err);
    if (status == MILL_OK)
        status = mill_air_find(search, &rests, finder->zero, finder->options->choice.zero_count, err);
    free(rests.rest);
    return status;
}

/* An amplifier that was reset between the air and a stretch has another zero in each. */
static bool is_across_a_reset(const struct finder *finder, const struct mill_cut_window *cut)
{
    const struct mill_spans *constant = &finder->survey->blocks.constant;
    uint64_t first = cut->air[MILL_BEFORE].found ? cut->air[MILL_BEFORE].span.end : cut->steady.end;
    uint64_t end = cut->air[MILL_BEFORE].found ? cut->steady.first : cut->air[MILL_AFTER].span.first;
    for (size_t i = 0; i < constant->count; i++) {
        if (constant->span[i].end > first && constant->span[i].first < end)
            return true;
    }
    return false;
}

/* A sensitive dynamometer shows the spindle, the coolant and the cables in the air. Beside real cuts, a very
 * light stretch is one of those, and so is a light one that is not even steady. */
static bool is_air_event(const struct finder *finder, const struct mill_cut_window *cut, double clear_load_n)
{
    double share = mill_level_size(cut->load, MILL_LEVEL_PARTS) / clear_load_n;
    bool is_sound = cut->is_steady && !cut->zero_jumps;
    return share < (is_sound ? LIGHTEST_CUT : finder->search.settings->creep_share);
}

static bool is_worth_naming(const struct finder *finder, const struct mill_cut_window *cut,
                            double clear_load_n)
{
    if (cut->standing != MILL_CLEAR &&
        mill_level_size(cut->load, MILL_LEVEL_PARTS) < LIGHTEST_CUT * clear_load_n)
        return false;
    double scatter_n = mill_air_scatter(cut->air);
    double duration_s = (double)(cut->whole.end - cut->whole.first) / recording_of(finder)->rate_hz;
    return finder->search.air.count > 0 && duration_s >= finder->search.settings->burst_s &&
           mill_level_size(cut->load, MILL_AXES) > finder->search.settings->cut_scatters * scatter_n;
}

static bool is_only_air(const struct finder *finder, const struct mill_cut_window *cut)
{
    return finder->search.air.count > 0 &&
           mill_level_size(cut->load, MILL_AXES) <=
               finder->search.settings->same_scatters * mill_air_scatter(cut->air) &&
           cut->load.part[MILL_RIPPLE] < cut->level.part[MILL_RIPPLE] / finder->search.settings->calm_ratio;
}

/* A shift that might be a cut stays, and is marked as not trusted. */
static enum mill_status is_cut(const struct finder *finder, struct mill_cut_window *cut, double clear_load_n,
                               bool *is_kept, struct mill_error *err)
{
    *is_kept = false;
    if (is_air_event(finder, cut, clear_load_n))
        return MILL_OK;
    *is_kept =
        cut->standing == MILL_CLEAR || (cut->standing == MILL_BRIEF && finder->search.keeps_passes_whole);
    /* Teeth that are too fast for the rate show only as a ripple that the air has not. */
    if (!*is_kept && mill_teeth_are_aliased(finder->options->spindle, recording_of(finder)->rate_hz))
        *is_kept = cut->is_steady && cut->standing != MILL_BRIEF && !is_only_air(finder, cut) &&
                   is_worth_naming(finder, cut, clear_load_n);
    if (!*is_kept)
        MILL_TRY(mill_cut_shows_teeth(finder->survey->selection, finder->options, cut, is_kept, err));
    if (*is_kept)
        cut->standing = MILL_CLEAR;
    if (cut->standing == MILL_SHIFT)
        *is_kept = !is_across_a_reset(finder, cut) && mill_level_size(cut->load, MILL_AXES) >
                                                          finder->search.settings->minor_share * clear_load_n;
    return MILL_OK;
}

static enum mill_status find_cuts(struct finder *finder, struct mill_error *err)
{
    struct mill_cut_windows *windows = finder->windows;
    mill_cut_windows_free(windows);
    MILL_TRY(mill_passes_find(&finder->search, windows, err));
    double clear_load_n = 0;
    for (size_t i = 0; i < windows->count; i++) {
        if (windows->cut[i].standing == MILL_CLEAR)
            clear_load_n = fmax(clear_load_n, mill_level_size(windows->cut[i].load, MILL_LEVEL_PARTS));
    }
    size_t kept = 0;
    for (size_t i = 0; i < windows->count; i++) {
        bool is_kept = false;
        MILL_TRY(is_cut(finder, &windows->cut[i], clear_load_n, &is_kept, err));
        if (is_kept)
            windows->cut[kept++] = windows->cut[i];
        else if (is_worth_naming(finder, &windows->cut[i], clear_load_n))
            MILL_TRY(mill_spans_add(&finder->passed_over, windows->cut[i].whole, err));
    }
    windows->count = kept;
    return MILL_OK;
}

/* Takes away the air that lies beside one cut, up to the next. */
static void strike_air(struct finder *finder, size_t index, enum mill_side side)
{
    const struct mill_cut_windows *windows = finder->windows;
    size_t after = side == MILL_AFTER ? index + 1 : index;
    struct mill_span gap = { after > 0 ? windows->cut[after - 1].steady.end : 0,
                             after < windows->count ? windows->cut[after].steady.first : UINT64_MAX };
    struct mill_runs *air = &finder->search.air;
    size_t kept = 0;
    for (size_t i = 0; i < air->count; i++) {
        uint64_t first = finder->search.levels->span[air->run[i].first].first;
        if (first < gap.first || first >= gap.end)
            air->run[kept++] = air->run[i];
    }
    air->count = kept;
}

/* What is taken for air may be the lightest level of a cut. That shows at the first cut or at the last. */
static enum mill_status strike_cutting_air(struct finder *finder, bool *has_struck, struct mill_error *err)
{
    const struct mill_cut_windows *windows = finder->windows;
    *has_struck = false;
    if (windows->count == 0 || finder->options->choice.zero_count > 0)
        return MILL_OK;
    for (enum mill_side end = 0; end < MILL_SIDES; end++) {
        size_t index = end == MILL_BEFORE ? 0 : windows->count - 1;
        const struct mill_cut_window *cut = &windows->cut[index];
        enum mill_side inner = end == MILL_BEFORE ? MILL_AFTER : MILL_BEFORE;
        enum mill_side side = cut->air[end].found ? end : inner;
        bool is_cutting = false;
        MILL_TRY(
            mill_air_is_cutting(finder->survey->selection, finder->options, cut, side, &is_cutting, err));
        if (is_cutting)
            strike_air(finder, index, side);
        *has_struck |= is_cutting;
    }
    return MILL_OK;
}

/* Air that is much calmer than the rest of the recording is air indeed, unless it has teeth of its own. */
static enum mill_status may_be_all_cut(const struct finder *finder, bool *may_be, struct mill_error *err)
{
    const struct mill_pass_search *search = &finder->search;
    *may_be = finder->windows->count == 0 && finder->options->choice.zero_count == 0;
    if (!*may_be || search->air.count == 0)
        return MILL_OK;
    struct mill_run longest = search->air.run[0];
    for (size_t i = 1; i < search->air.count; i++)
        longest =
            mill_run_length(search->air.run[i]) > mill_run_length(longest) ? search->air.run[i] : longest;
    struct mill_span span = mill_levels_span(search->levels, longest);
    struct mill_cut_window air = { .whole = span,
                                   .steady = span,
                                   .load = mill_levels_median(search->levels, longest) };
    struct mill_level usual =
        mill_levels_median(search->levels, (struct mill_run){ 0, search->levels->count });
    if (usual.part[MILL_RIPPLE] <= search->settings->calm_ratio * air.load.part[MILL_RIPPLE])
        return MILL_OK;
    return mill_cut_shows_teeth(finder->survey->selection, finder->options, &air, may_be, err);
}

/* Where nothing stands out, the recording is all air or all cut. It is all cut if it shows teeth. */
static enum mill_status find_cuts_and_air(struct finder *finder, struct mill_error *err)
{
    struct mill_pass_search *search = &finder->search;
    struct mill_run place = search->place;
    search->place = (struct mill_run){ 0, search->levels->count };
    bool has_struck = false;
    MILL_TRY(find_air(finder, err));
    MILL_TRY(find_cuts(finder, err));
    MILL_TRY(strike_cutting_air(finder, &has_struck, err));
    bool is_all_one = false;
    MILL_TRY(may_be_all_cut(finder, &is_all_one, err));
    size_t air_count = search->air.count;
    if (is_all_one)
        search->air.count = 0;
    if (is_all_one || has_struck)
        MILL_TRY(find_cuts(finder, err));
    /* Air that has a stretch standing out of it is air, even if that stretch is no cut. */
    if (finder->windows->count == 0 && finder->passed_over.count > 0)
        search->air.count = air_count;
    search->place = place;
    return MILL_OK;
}

static enum mill_status impose(struct finder *finder, struct mill_span span, struct mill_error *err)
{
    mill_cut_windows_free(finder->windows);
    finder->passed_over.count = 0;
    MILL_TRY(mill_passes_impose(&finder->search, span, finder->windows, err));
    return MILL_OK;
}

static enum mill_status take_steady(struct finder *finder, struct mill_notes *notes, struct mill_error *err)
{
    const struct mill_reduce_options *options = finder->options;
    struct mill_span steady;
    MILL_TRY(span_of(finder, options->choice.steady, "the window of steady_from and steady_to", &steady,
                     notes, err));
    MILL_TRY(impose(finder, steady, err));
    if (is_only_air(finder, finder->windows->cut) && options->choice.zero_count == 0 &&
        options->zero_sides != MILL_ZERO_NONE)
        mill_note(
            notes, MILL_NOTE_ZERO_UNCERTAIN,
            "the window reads the same as what is taken for air; correct steady_from and steady_to, or if "
            "they are right, give the air as zero_windows or set zero to none");
    return MILL_OK;
}

/* Air whose zero has moved a little is not the same as the air beside it, but adds less than its own noise.
 */
static bool is_under_noise(const struct finder *finder, const struct mill_cut_window *cut)
{
    return finder->search.air.count > 0 && mill_level_size(cut->load, MILL_LEVEL_PARTS) <
                                               mill_level_over(cut->level, cut->load).part[MILL_RIPPLE];
}

static enum mill_status look_in_place(struct finder *finder, struct mill_notes *notes, struct mill_error *err)
{
    struct mill_cut_windows *windows = finder->windows;
    finder->passed_over.count = 0;
    MILL_TRY(find_cuts(finder, err));
    mill_passes_fit_place(&finder->search, finder->place, windows);
    if (windows->count > 0)
        return MILL_OK;
    MILL_TRY(impose(finder, finder->place, err));
    windows->cut->is_air = is_only_air(finder, windows->cut) || is_under_noise(finder, windows->cut);
    if (windows->cut->is_air)
        mill_note(notes, MILL_NOTE_WINDOW_HOLDS_NO_CUT,
                  "no cut stands out between from and to, so all of that time is used; correct them, or give "
                  "them as steady_from and steady_to if they are right");
    windows->cut->standing = MILL_CLEAR;
    return MILL_OK;
}

static void note_no_cut(const struct finder *finder, struct mill_notes *notes)
{
    const struct mill_levels *levels = finder->search.levels;
    const struct mill_cut_settings *settings = finder->search.settings;
    struct mill_run all = { 0, levels->count };
    struct mill_level level = mill_levels_median(levels, all);
    double level_n = mill_level_size(level, MILL_AXES);
    double variation_n = hypot(level.part[MILL_RIPPLE], mill_levels_scatter(levels, all, level, MILL_AXES));
    bool has_zero = finder->options->choice.zero_count > 0;
    if (!has_zero &&
        (level_n > 2 * settings->cut_scatters * variation_n || finder->survey->blocks.has_constant_reading))
        mill_note(notes, MILL_NOTE_ALL_AIR_OR_ALL_CUT,
                  "no cut found: the force stays near %.3g N and shows no passing teeth, so it is either air "
                  "with an offset or a cut with no air; if it is a cut, give steady_from and steady_to",
                  level_n);
    else
        mill_note(notes, MILL_NOTE_NO_CUT,
                  "no cut found: the force never leaves its level and shows no passing teeth; check axes, or "
                  "give the cut's window with steady_from and steady_to");
}

static void note_left_out(const struct finder *finder, struct mill_notes *notes)
{
    const struct mill_recording *recording = recording_of(finder);
    char places[MILL_PLACES_TEXT_MAX];
    mill_spans_format(&finder->passed_over, recording->first_time_s, 1 / recording->rate_hz, places);
    if (finder->passed_over.count > 0)
        mill_note(notes, MILL_NOTE_CUT_LEFT_OUT,
                  "force that is too short or too faint for a cut is left out %s; to "
                  "analyse it, give steady_from and steady_to",
                  places);
    mill_spans_format(&finder->windows->outliers, recording->first_time_s, 1 / recording->rate_hz, places);
    if (finder->windows->outliers.count > 0)
        mill_note(notes, MILL_NOTE_BURST, "a knock or a dip in the cut is left out %s", places);
}

static enum mill_status find(struct finder *finder, struct mill_notes *notes, struct mill_error *err)
{
    const struct mill_cut_choice *choice = &finder->options->choice;
    MILL_TRY(read_choice(finder, notes, err));
    MILL_TRY(find_cuts_and_air(finder, err));
    if (mill_interval_is_given(choice->steady)) {
        MILL_TRY(take_steady(finder, notes, err));
    } else if (finder->has_place) {
        MILL_TRY(look_in_place(finder, notes, err));
    }
    mill_cut_windows_tidy(finder->windows);
    mill_zero_windows_apply(finder->search.levels, finder->zero, choice->zero_count, finder->windows);
    if (finder->windows->count == 0)
        note_no_cut(finder, notes);
    note_left_out(finder, notes);
    return mill_survey_leave_out(finder->survey, &finder->windows->outliers, err);
}

enum mill_status mill_force_cuts_find(struct mill_survey *survey, const struct mill_reduce_options *options,
                                      struct mill_cut_windows *windows, struct mill_notes *notes,
                                      struct mill_error *err)
{
    *windows = (struct mill_cut_windows){ 0 };
    if (survey->blocks.levels.count == 0) {
        mill_note(notes, MILL_NOTE_ALL_AIR_OR_ALL_CUT,
                  "no cut found: no part of the recording holds a live signal on all axes; check axes, and "
                  "that the amplifier was set to operate");
        return MILL_OK;
    }
    struct finder finder = { .survey = survey,
                             .options = options,
                             .search = { .levels = &survey->blocks.levels,
                                         .settings = &mill_force_cut_settings,
                                         .keeps_passes_whole = options->operation != MILL_STRAIGHT },
                             .windows = windows };
    enum mill_status status = find(&finder, notes, err);
    free(finder.search.air.run);
    free(finder.passed_over.span);
    return status;
}
