#include "analyze/forces/survey.h"

#include <math.h>
#include <stdlib.h>

#include "analyze/signal/sample_buffer.h"

#define PROBE_S 2.0
/* In fewer revolutions the spindle's own line may be missed, so a slow one gets a longer look. */
#define PROBE_TURNS_MIN 30.0
#define SLOW_PROBE_FACTOR 4.0
enum {
    OVERVIEW_BINS_MAX = 1 << 17,
    OVERVIEW_BINS_ENOUGH = 1 << 14,
    BINS_PER_TURN = 24,
    FRAMES_PER_BIN_MIN = 2,
    TRACE_BINS = 700,
    PROBE_FRAMES_MIN = 1024
};

struct mill_interval mill_interval_of(const struct mill_recording *recording, struct mill_span span)
{
    return (struct mill_interval){ mill_recording_time_s(recording, (double)span.first),
                                   mill_recording_time_s(recording, (double)span.end - 1) };
}

enum mill_status mill_survey_leave_out(struct mill_survey *survey, const struct mill_spans *spans,
                                       struct mill_error *err)
{
    enum mill_status status = mill_spans_unite(&survey->left_out, spans, err);
    survey->selection->left_out = survey->left_out.span;
    survey->selection->left_out_count = survey->left_out.count;
    return status;
}

void mill_survey_free(struct mill_survey *survey)
{
    mill_force_blocks_free(&survey->blocks);
    free(survey->left_out.span);
    survey->left_out = (struct mill_spans){ 0 };
    survey->selection->left_out = NULL;
    survey->selection->left_out_count = 0;
}

static enum mill_status measure_blocks(struct mill_survey *survey, const struct mill_overview *overview,
                                       double rpm, struct mill_error *err)
{
    const struct mill_recording *recording = survey->selection->recording;
    mill_survey_free(survey);
    MILL_TRY(mill_force_blocks_measure(overview, recording->rate_hz, 60 * recording->rate_hz / rpm,
                                       &mill_force_cut_settings, &survey->blocks, err));
    MILL_TRY(mill_survey_leave_out(survey, &survey->blocks.constant, err));
    return mill_survey_leave_out(survey, &survey->blocks.bursts, err);
}

static struct mill_span liveliest_span(const struct mill_levels *levels, size_t blocks)
{
    struct mill_run liveliest = { 0, blocks };
    double sum = 0;
    double most = 0;
    for (size_t i = 0; i < levels->count; i++) {
        sum += levels->level[i].part[MILL_RIPPLE];
        if (i >= blocks)
            sum -= levels->level[i - blocks].part[MILL_RIPPLE];
        if (i + 1 >= blocks && sum > most) {
            most = sum;
            liveliest = (struct mill_run){ i + 1 - blocks, i + 1 };
        }
    }
    return mill_levels_span(levels, liveliest);
}

/* Blocks are best made of whole revolutions. With no speed given, it is taken from the liveliest part. */
static enum mill_status probe_rpm(const struct mill_survey *survey, struct mill_spindle spindle, double *rpm,
                                  struct mill_error *err)
{
    const struct mill_levels *levels = &survey->blocks.levels;
    double probe_s = fmax(PROBE_S, PROBE_FRAMES_MIN / survey->selection->recording->rate_hz);
    for (int round = 0; round < 2; round++, probe_s *= SLOW_PROBE_FACTOR) {
        size_t blocks = (size_t)fmin((double)levels->count, (double)mill_levels_blocks_in(levels, probe_s));
        struct mill_spectral_lines lines;
        MILL_TRY(mill_span_lines(survey->selection, liveliest_span(levels, blocks), &lines, err));
        *rpm = mill_speed_measure(&lines, spindle).rpm;
        if (blocks == levels->count || *rpm / 60 * probe_s >= PROBE_TURNS_MIN || lines.count == 0)
            break;
    }
    /* What repeats more slowly than a level lasts is a row of passes, and no spindle. */
    if (60 / *rpm > mill_force_cut_settings.level_s)
        *rpm = NAN;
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
            return MILL_FAIL(err, MILL_EDATA, "channel %s holds no values; leave it out of axes",
                             mill_selection_channel(selection, axis)->name);
        lost = fmax(lost, frames - count);
    }
    if (lost > 0.5)
        mill_note(notes, MILL_NOTE_GAPS, "the recording has gaps: %.0f of its %.0f samples are lost", lost,
                  frames);
    return MILL_OK;
}

static void note_left_out(const struct mill_survey *survey, struct mill_notes *notes)
{
    const struct mill_recording *recording = survey->selection->recording;
    char places[MILL_PLACES_TEXT_MAX];
    mill_spans_format(&survey->blocks.constant, recording->first_time_s, 1 / recording->rate_hz, places);
    if (survey->blocks.constant.count > 0)
        mill_note(notes, MILL_NOTE_CONSTANT_STRETCH,
                  "the signal is exactly constant %s, as from padding or an amplifier held in reset; that is "
                  "neither air nor cut, and is left out",
                  places);
    mill_spans_format(&survey->blocks.bursts, recording->first_time_s, 1 / recording->rate_hz, places);
    if (survey->blocks.bursts.count > 0)
        mill_note(notes, MILL_NOTE_BURST,
                  "a burst of bad samples or a knock is left out %s; if that happens often, check the cables",
                  places);
}

static enum mill_status survey_overview(struct mill_survey *survey, struct mill_overview *overview,
                                        double rpm, struct mill_spindle spindle, struct mill_error *err)
{
    MILL_TRY(measure_blocks(survey, overview, rpm, err));
    if (isnan(rpm) && survey->blocks.levels.count > 0) {
        MILL_TRY(probe_rpm(survey, spindle, &rpm, err));
        if (isfinite(rpm))
            MILL_TRY(measure_blocks(survey, overview, rpm, err));
    }
    /* A burst would squeeze the rest of the figure into a line. */
    for (size_t i = 0; i < survey->blocks.bursts.count; i++)
        mill_overview_erase(overview, survey->blocks.bursts.span[i]);
    return MILL_OK;
}

enum mill_status mill_survey_make(struct mill_selection *selection, const struct mill_reduce_options *options,
                                  struct mill_survey *survey, struct mill_overview *trace,
                                  struct mill_notes *notes, struct mill_error *err)
{
    *survey = (struct mill_survey){ .selection = selection };
    uint64_t frames = selection->recording->frames;
    double rpm = isnan(options->true_rpm) ? options->spindle.rpm : options->true_rpm;
    double turns = (double)frames / selection->recording->rate_hz * rpm / 60;
    double bins = fmin(OVERVIEW_BINS_MAX, (double)frames / FRAMES_PER_BIN_MIN);
    if (isfinite(turns))
        bins = fmin(bins, fmax(OVERVIEW_BINS_ENOUGH, BINS_PER_TURN * turns));
    struct mill_overview overview;
    MILL_TRY(mill_overview_scan(selection, (struct mill_span){ 0, frames }, (size_t)bins, &overview, err));
    enum mill_status status = check_channels(selection, &overview, notes, err);
    if (status == MILL_OK)
        status = survey_overview(survey, &overview, rpm, options->spindle, err);
    if (status == MILL_OK)
        status = mill_overview_thin(&overview, TRACE_BINS, trace, err);
    mill_overview_free(&overview);
    note_left_out(survey, notes);
    return status;
}
