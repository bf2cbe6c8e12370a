#include "analyze/forces/forces.h"

#include <math.h>
#include <stdlib.h>

#include "analyze/forces/trochoidal.h"
#include "analyze/models/cut.h"
#include "analyze/signal/sample_buffer.h"

#define PROBE_S 2.0
#define PROBE_TURNS_MIN 3.5
enum {
    OVERVIEW_BINS_MAX = 1 << 17,
    OVERVIEW_BINS_ENOUGH = 1 << 14,
    BINS_PER_TURN = 24,
    FRAMES_PER_BIN_MIN = 2,
    TRACE_BINS = 700,
    FRAMES_MIN = 16,
    PROBE_PLACES = 256
};

/* Finding the cuts needs the length of a revolution, so with no speed given it is taken from the liveliest
 * part. */
static enum mill_status probe_rpm(const struct mill_selection *selection,
                                  const struct mill_overview *overview, struct mill_spindle spindle,
                                  double *rpm, struct mill_error *err)
{
    double frames = (double)overview->span.end;
    double length = fmin(frames, fmax(1024, PROBE_S * selection->recording->rate_hz));
    struct mill_span liveliest = { 0, (uint64_t)length };
    double most = 0;
    for (int place = 0; place <= PROBE_PLACES; place++) {
        double first = floor((frames - length) * place / PROBE_PLACES);
        double variance = 0;
        for (size_t axis = 0; axis < selection->count; axis++)
            variance += mill_overview_pool(overview, axis, first, first + length).variance;
        if (variance > most) {
            most = variance;
            liveliest = (struct mill_span){ (uint64_t)first, (uint64_t)(first + length) };
        }
    }
    struct mill_sample_buffer buffer;
    struct mill_spectral_lines lines;
    MILL_TRY(mill_sample_buffer_open(selection, liveliest, &buffer, err));
    enum mill_status status = mill_sample_buffer_lines(&buffer, length, false, &lines, err);
    mill_sample_buffer_close(&buffer);
    MILL_TRY(status);
    /* The edge of a cut with no ripple makes a slow line too. */
    double found_rpm = mill_speed_measure(&lines, spindle).rpm;
    *rpm = found_rpm / 60 * length / selection->recording->rate_hz >= PROBE_TURNS_MIN ? found_rpm : NAN;
    return MILL_OK;
}

static enum mill_status check_channels(const struct mill_selection *selection,
                                       const struct mill_overview *overview, struct mill_notes *notes,
                                       struct mill_error *err)
{
    double frames = (double)overview->span.end;
    double lost = 0;
    for (size_t axis = 0; axis < selection->count; axis++) {
        double count = mill_overview_pool(overview, axis, 0, frames).count;
        if (count == 0)
            return MILL_FAIL(err, MILL_EDATA, "%s: channel %s holds no values; leave it out of axes",
                             selection->recording->path, mill_selection_channel(selection, axis)->name);
        lost = fmax(lost, frames - count);
    }
    if (lost > 0.5)
        mill_note(notes, MILL_NOTE_GAPS, "the recording has gaps: %.0f of its %.0f samples are lost", lost,
                  frames);
    return MILL_OK;
}

static enum mill_status locate_cuts(const struct mill_selection *selection,
                                    const struct mill_overview *overview,
                                    const struct mill_conditions *conditions, struct mill_windows *windows,
                                    struct mill_error *err)
{
    const struct mill_recording *recording = selection->recording;
    struct mill_span chosen;
    MILL_TRY(mill_recording_span(recording, mill_number_of(conditions, MILL_KEY_FROM),
                                 mill_number_of(conditions, MILL_KEY_TO), &chosen, err));
    /* Of plunges and cycles, from and to choose some; they are not one window. */
    bool is_chosen = mill_operation_of(conditions) == MILL_STRAIGHT &&
                     (mill_has(conditions, MILL_KEY_FROM) || mill_has(conditions, MILL_KEY_TO));

    struct mill_spindle spindle = mill_spindle_of(conditions);
    double rpm =
        mill_has(conditions, MILL_KEY_TRUE_RPM) ? mill_number_of(conditions, MILL_KEY_TRUE_RPM) : spindle.rpm;
    if (isnan(rpm))
        MILL_TRY(probe_rpm(selection, overview, spindle, &rpm, err));
    struct mill_levels levels;
    MILL_TRY(mill_levels_measure(overview, recording->rate_hz, 60 * recording->rate_hz / rpm, &levels, err));
    enum mill_status status =
        mill_windows_find(&levels, recording->rate_hz, is_chosen ? &chosen : NULL, windows, err);
    mill_levels_free(&levels);
    return status;
}

static enum mill_status first_pass(const struct mill_selection *selection,
                                   const struct mill_conditions *conditions, struct mill_forces *forces,
                                   struct mill_windows *windows, struct mill_notes *notes,
                                   struct mill_error *err)
{
    uint64_t frames = selection->recording->frames;
    size_t bins = frames / FRAMES_PER_BIN_MIN < OVERVIEW_BINS_MAX ? (size_t)frames / FRAMES_PER_BIN_MIN
                                                                  : OVERVIEW_BINS_MAX;
    double turns = (double)frames / selection->recording->rate_hz * mill_programmed_rpm(conditions) / 60;
    if (isfinite(turns))
        bins = (size_t)fmin((double)bins, fmax(OVERVIEW_BINS_ENOUGH, BINS_PER_TURN * turns));
    struct mill_overview overview;
    MILL_TRY(mill_overview_scan(selection, (struct mill_span){ 0, frames }, bins, &overview, err));
    enum mill_status status = mill_overview_thin(&overview, TRACE_BINS, &forces->trace, err);
    if (status == MILL_OK)
        status = check_channels(selection, &overview, notes, err);
    if (status == MILL_OK)
        status = locate_cuts(selection, &overview, conditions, windows, err);
    mill_overview_free(&overview);
    return status;
}

/* A cut that cannot be folded is a failure only if it is the only one. */
static enum mill_status second_pass(const struct mill_selection *selection,
                                    const struct mill_conditions *conditions,
                                    const struct mill_windows *windows, struct mill_forces *forces,
                                    struct mill_notes *notes, struct mill_error *err)
{
    forces->cuts = calloc(windows->count + 1, sizeof *forces->cuts);
    if (!forces->cuts)
        return MILL_FAIL_MEMORY(err);
    for (size_t i = 0; i < windows->count; i++) {
        struct mill_measured_cut *cut = &forces->cuts[forces->cut_count];
        enum mill_status status =
            mill_measure_cut(selection, conditions, windows->cuts[i], windows->is_whole_file, cut, err);
        if (status == MILL_OK) {
            forces->cut_count++;
            continue;
        }
        mill_notes_free(&cut->notes);
        forces->is_all_air = cut->is_air;
        if (status != MILL_EDATA)
            return status;
        if (windows->count > 1)
            mill_note(notes, MILL_NOTE_CUT_LEFT_OUT, "a cut is left out: %s", err->message);
    }
    if (windows->disturbances > 0)
        mill_note(notes, MILL_NOTE_CUT_LEFT_OUT,
                  "%zu stretch(es) of force too short or too faint for a cut are left out; to analyse one, "
                  "give from and to",
                  windows->disturbances);
    if (forces->cut_count > 0)
        return MILL_OK;
    mill_error_prefix(err, "%s", selection->recording->path);
    return MILL_EDATA;
}

static enum mill_status average_repeats(const struct mill_selection *selection,
                                        const struct mill_conditions *conditions,
                                        struct mill_windows *windows, struct mill_measured_cut *cut,
                                        struct mill_notes *notes, struct mill_error *err)
{
    struct mill_span span;
    struct mill_repeats repeats;
    MILL_TRY(mill_recording_span(selection->recording, mill_number_of(conditions, MILL_KEY_FROM),
                                 mill_number_of(conditions, MILL_KEY_TO), &span, err));
    bool is_plunge = mill_operation_of(conditions) == MILL_PLUNGE;
    if (windows->is_whole_file && !is_plunge)
        return MILL_FAIL(
            err, MILL_EDATA,
            "no trochoidal cycles found: the force never rests between them; check operation and axes");
    if (windows->is_whole_file) {
        struct mill_cut_window window = windows->cuts[0];
        if (span.end - span.first < selection->recording->frames)
            window = (struct mill_cut_window){ .whole = span, .steady = span, .level = window.level };
        return mill_measure_cut(selection, conditions, window, true, cut, err);
    }
    MILL_TRY(mill_repeats_choose(windows, span, &repeats, notes, err));
    return (is_plunge ? mill_measure_plunges : mill_measure_cycles)(selection, conditions, &repeats, cut,
                                                                    err);
}

static enum mill_status second_pass_of_repeats(const struct mill_selection *selection,
                                               const struct mill_conditions *conditions,
                                               struct mill_windows *windows, struct mill_forces *forces,
                                               struct mill_notes *notes, struct mill_error *err)
{
    forces->cuts = calloc(1, sizeof *forces->cuts);
    if (!forces->cuts)
        return MILL_FAIL_MEMORY(err);
    enum mill_status status = average_repeats(selection, conditions, windows, forces->cuts, notes, err);
    forces->cut_count = status == MILL_OK;
    if (status != MILL_OK) {
        mill_notes_free(&forces->cuts->notes);
        mill_error_prefix(err, "%s", selection->recording->path);
    }
    return status;
}

enum mill_status mill_forces_measure(struct mill_recording *recording,
                                     const struct mill_conditions *conditions, struct mill_forces *forces,
                                     struct mill_notes *notes, struct mill_error *err)
{
    *forces = (struct mill_forces){ .simulated = recording->simulated };
    mill_format(forces->format, sizeof forces->format, "%s", recording->format);
    struct mill_selection selection;
    MILL_TRY(mill_axes_select(recording, conditions, &selection, &forces->axes, notes, err));
    MILL_TRY(mill_recording_require_rate(recording, err));
    forces->rate_hz = recording->rate_hz;
    forces->first_time_s = recording->first_time_s;
    if (recording->frames < FRAMES_MIN)
        return MILL_FAIL(err, MILL_EDATA,
                         "%s: its %d samples are too few for a cut; export several revolutions",
                         recording->path, (int)recording->frames);
    struct mill_windows windows = { 0 };
    enum mill_status status = first_pass(&selection, conditions, forces, &windows, notes, err);
    if (status == MILL_OK && mill_operation_of(conditions) == MILL_STRAIGHT)
        status = second_pass(&selection, conditions, &windows, forces, notes, err);
    else if (status == MILL_OK)
        status = second_pass_of_repeats(&selection, conditions, &windows, forces, notes, err);
    mill_windows_free(&windows);
    return status;
}

const struct mill_measured_cut *mill_forces_longest(const struct mill_forces *forces,
                                                    struct mill_notes *notes)
{
    const struct mill_measured_cut *longest = &forces->cuts[0];
    for (size_t i = 1; i < forces->cut_count; i++) {
        const struct mill_interval *steady = &forces->cuts[i].steady;
        if (steady->end_s - steady->start_s > longest->steady.end_s - longest->steady.start_s)
            longest = &forces->cuts[i];
    }
    if (forces->cut_count > 1)
        mill_note(notes, MILL_NOTE_SEVERAL_CUTS,
                  "the recording holds %zu cuts and the longest, from %.6g to %.6g s, is used; choose "
                  "another with from and to",
                  forces->cut_count, longest->whole.start_s, longest->whole.end_s);
    return longest;
}

void mill_forces_put(json_t *object, const struct mill_forces *forces)
{
    char axes[MILL_AXES_TEXT_MAX];
    mill_axes_format(&forces->axes, mill_remap_at(0), axes);
    mill_put_text(object, "format", forces->format);
    mill_put_flag(object, "simulated", forces->simulated);
    mill_put_number(object, "rate_hz", forces->rate_hz);
    mill_put_text(object, "axes", axes);
    const double *scale = forces->axes.scale;
    bool uniform = scale[1] == scale[0] && (forces->axes.count == 2 || scale[2] == scale[0]);
    mill_put_number(object, "scale", uniform ? scale[0] : NAN);
    mill_put_number(object, "bandwidth_hz", forces->cut_count > 0 ? forces->cuts[0].bandwidth_hz : NAN);
}

void mill_forces_free(struct mill_forces *forces)
{
    for (size_t i = 0; i < forces->cut_count; i++)
        mill_notes_free(&forces->cuts[i].notes);
    free(forces->cuts);
    mill_overview_free(&forces->trace);
    *forces = (struct mill_forces){ 0 };
}
