#include "analyze/power/log.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/unit.h"

/* Long enough to average the teeth out. */
#define BIN_MIN_S 0.05
enum { BINS_MAX = 1 << 17, BINS_MIN = 60, BINS_PER_UNEVEN_READING = 8 };

struct reader {
    struct mill_power_log *log;
    struct mill_selection selection; /* the power, then any speed, then any time */
    bool has_speed;
    double frame, first_s, last_s, last_step_s, longest_step_s;
    double held[2];
    double *seconds; /* that each bin has readings for */
};

static bool is_in(const struct mill_channel *channel, const char *unit)
{
    double factor = 1;
    return mill_unit_factor(channel->unit, unit, &factor);
}

size_t mill_power_channels(const struct mill_recording *recording)
{
    size_t count = 0;
    for (size_t i = 0; i < recording->channel_count; i++)
        count += is_in(&recording->channels[i], "W");
    return count;
}

static bool is_speed(const struct mill_channel *channel)
{
    return is_in(channel, "rpm") || (!*channel->unit && mill_key_find(channel->name, true) == MILL_KEY_RPM);
}

/* In falling order of trust. */
static bool may_be_power(const struct mill_channel *channel, const char *wanted, int round)
{
    if (*wanted)
        return strncasecmp(channel->name, wanted, strlen(wanted)) == 0;
    if (round == 0)
        return is_in(channel, "W") &&
               (mill_same_name(channel->name, "P") || mill_same_name(channel->name, "power"));
    if (round == 1)
        return is_in(channel, "W");
    if (round == 2)
        return strcasestr(channel->name, "power") || is_in(channel, "%");
    return !is_speed(channel) && !is_in(channel, "N");
}

static enum mill_status choose_channel(struct mill_recording *recording, const char *wanted,
                                       struct mill_selection *selection, struct mill_error *err)
{
    char quoted[MILL_CHANNEL_NAME_MAX + 2];
    mill_format(quoted, sizeof quoted, "\"%s\"", wanted);
    if (*wanted &&
        (mill_selection_parse(recording, wanted, selection, err) == MILL_OK ||
         mill_selection_parse(recording, quoted, selection, err) == MILL_OK) &&
        selection->count == 1)
        return MILL_OK;
    selection->recording = recording;
    selection->count = 0;
    for (int round = 0; round < 4 && selection->count == 0; round++) {
        for (size_t i = 0; i < recording->channel_count; i++) {
            if (may_be_power(&recording->channels[i], wanted, round))
                selection->picks[selection->count++] = (struct mill_pick){ i, 1 };
        }
    }
    if (selection->count == 1)
        return MILL_OK;
    if (selection->count == 0)
        return *wanted
                   ? MILL_EDATA
                   : MILL_FAIL(err, MILL_EDATA, "it has no channel of power; name one with power_channel");
    return MILL_FAIL(err, MILL_EDATA,
                     "%zu channels could be the power, such as '%s' (col%zu) and '%s' (col%zu); name one "
                     "with power_channel (--channel)",
                     selection->count, mill_selection_channel(selection, 0)->name,
                     mill_selection_channel(selection, 0)->column, mill_selection_channel(selection, 1)->name,
                     mill_selection_channel(selection, 1)->column);
}

static enum mill_status find_watts_per_unit(const struct mill_channel *channel,
                                            const struct mill_conditions *conditions, double *watts,
                                            struct mill_notes *notes, struct mill_error *err)
{
    const char *unit = *channel->unit ? channel->unit : mill_text_of(conditions, MILL_KEY_POWER_UNIT);
    if (!*channel->unit && !mill_has(conditions, MILL_KEY_POWER_UNIT) &&
        mill_has(conditions, MILL_KEY_RATED_POWER))
        unit = "%";
    bool is_stated = *channel->unit && mill_unit_factor(unit, "W", watts);
    if (is_stated &&
        (mill_has(conditions, MILL_KEY_POWER_SCALE) || mill_has(conditions, MILL_KEY_POWER_UNIT)))
        mill_note(notes, MILL_NOTE_KEY_NOT_USED,
                  "the file is in %s already, so power_unit and power_scale are not used", unit);
    if (is_stated)
        return MILL_OK;
    *watts = mill_number_of(conditions, MILL_KEY_POWER_SCALE);
    if (isfinite(*watts))
        return MILL_OK;
    bool is_load =
        !*channel->unit && !mill_has(conditions, MILL_KEY_POWER_UNIT) && strcasestr(channel->name, "load");
    if (mill_unit_factor(unit, "%", watts) || is_load) {
        *watts = mill_number_of(conditions, MILL_KEY_RATED_POWER) / 100;
        return isfinite(*watts)
                   ? MILL_OK
                   : MILL_FAIL(err, MILL_EDATA,
                               "channel %s is a load in percent; give rated_power, the power at 100 %%",
                               channel->name);
    }
    if (!mill_unit_factor(unit, "W", watts))
        return MILL_FAIL(err, MILL_EDATA,
                         "channel %s is in '%s', which is no power; give power_scale, in W per unit",
                         channel->name, unit);
    if (!mill_has(conditions, MILL_KEY_POWER_UNIT))
        mill_note(notes, MILL_NOTE_UNIT_ASSUMED,
                  "channel %s has no unit, so it is taken as W; set power_unit to confirm or correct that",
                  channel->name);
    return MILL_OK;
}

static double time_of(const struct reader *reader, const double *frame)
{
    const struct mill_recording *recording = reader->selection.recording;
    if (recording->has_times)
        return frame[reader->selection.count - 1];
    return reader->log->is_timed ? mill_recording_time_s(recording, reader->frame) : reader->frame;
}

static enum mill_status survey_times(void *context, const double *frames, size_t count,
                                     struct mill_error *err)
{
    struct reader *reader = context;
    for (; count-- > 0; frames += reader->selection.count, reader->frame++) {
        double time_s = time_of(reader, frames);
        if (isnan(time_s) || time_s < reader->last_s)
            return MILL_FAIL(err, MILL_EDATA,
                             "the time goes back from %.10g to %.10g s; keep one log in each file, in order",
                             reader->last_s, time_s);
        reader->first_s = reader->frame == 0 ? time_s : reader->first_s;
        reader->longest_step_s = fmax(reader->longest_step_s, time_s - reader->last_s);
        reader->last_s = time_s;
    }
    return MILL_OK;
}

static void hold_until(struct reader *reader, double time_s)
{
    struct mill_power_log *log = reader->log;
    double from = (reader->last_s - log->first_s) / log->bin_s;
    double to = fmin((double)log->count, (time_s - log->first_s) / log->bin_s);
    for (size_t bin = (size_t)fmax(0, from); (double)bin < to && !isnan(reader->held[0]); bin++) {
        double share = fmin(to, (double)bin + 1) - fmax(from, (double)bin);
        if (share < 1e-6)
            continue;
        reader->seconds[bin] += share;
        log->watts[bin] += share * reader->held[0];
        log->peak_w[bin] = fmax(log->peak_w[bin], reader->held[0]);
        if (log->rpm)
            log->rpm[bin] += share * reader->held[1];
    }
}

static enum mill_status fill_bins(void *context, const double *frames, size_t count, struct mill_error *err)
{
    (void)err;
    struct reader *reader = context;
    for (; count-- > 0; frames += reader->selection.count, reader->frame++) {
        hold_until(reader, time_of(reader, frames));
        reader->last_s = time_of(reader, frames);
        reader->held[0] = frames[0];
        reader->held[1] = frames[reader->has_speed];
    }
    return MILL_OK;
}

static enum mill_status plan_bins(struct reader *reader, struct mill_error *err)
{
    struct mill_power_log *log = reader->log;
    const struct mill_recording *recording = reader->selection.recording;
    double frames = (double)recording->frames;
    double step_s = log->is_timed ? 1 / recording->rate_hz : 1;
    log->first_s = log->is_timed ? recording->first_time_s : 0;
    if (recording->has_times) {
        MILL_TRY(mill_selection_stream(&reader->selection, (struct mill_span){ 0, recording->frames },
                                       survey_times, reader, err));
        step_s = (reader->last_s - reader->first_s) / (frames - 1);
        log->first_s = reader->first_s;
    }
    if (!(frames >= 2 && step_s > 1e-12 && step_s < 1e9))
        return MILL_FAIL(err, MILL_EDATA, "it has under two readings at different times; export more");
    reader->last_step_s = step_s;
    double finest_s = reader->longest_step_s > 1.5 * step_s ? step_s / BINS_PER_UNEVEN_READING : step_s;
    double wanted_s =
        fmax(fmin(log->is_timed ? BIN_MIN_S : 1, frames * step_s / BINS_MIN), frames * step_s / BINS_MAX);
    log->bin_s = finest_s * ceil(wanted_s / finest_s - 1e-9);
    log->bins_per_reading = (size_t)ceil(step_s / log->bin_s - 1e-9);
    log->count = (size_t)ceil(frames * step_s / log->bin_s - 1e-6);
    return MILL_OK;
}

static enum mill_status read_bins(struct reader *reader, struct mill_error *err)
{
    struct mill_power_log *log = reader->log;
    MILL_TRY(plan_bins(reader, err));
    mill_power_log_use(log, calloc(4 * log->count, sizeof(double)), reader->has_speed);
    if (!log->watts)
        return MILL_FAIL_MEMORY(err);

    reader->seconds = log->watts + 3 * log->count;
    for (size_t i = 0; i < log->count; i++)
        log->peak_w[i] = NAN;
    reader->frame = 0;
    reader->held[0] = NAN;
    MILL_TRY(mill_selection_stream(&reader->selection,
                                   (struct mill_span){ 0, reader->selection.recording->frames }, fill_bins,
                                   reader, err));
    hold_until(reader, reader->last_s + reader->last_step_s);
    for (size_t i = 0; i < log->count; i++) {
        log->watts[i] /= reader->seconds[i];
        if (log->rpm)
            log->rpm[i] /= reader->seconds[i];
    }
    return MILL_OK;
}

enum mill_status mill_power_log_read(struct mill_recording *recording,
                                     const struct mill_conditions *conditions, struct mill_power_log *log,
                                     struct mill_notes *notes, struct mill_error *err)
{
    *log = (struct mill_power_log){ .simulated = recording->simulated };
    struct reader reader = { .log = log, .last_s = NAN };
    struct mill_selection *selection = &reader.selection;
    MILL_TRY(choose_channel(recording, mill_text_of(conditions, MILL_KEY_POWER_CHANNEL), selection, err));
    double watts = 1;
    MILL_TRY(find_watts_per_unit(mill_selection_channel(selection, 0), conditions, &watts, notes, err));
    selection->picks[0].factor *= watts;
    mill_format(log->channel, sizeof log->channel, "%s", mill_selection_channel(selection, 0)->name);
    for (size_t i = 0; i < recording->channel_count && !reader.has_speed; i++) {
        reader.has_speed = is_speed(&recording->channels[i]);
        selection->picks[1] = (struct mill_pick){ i, 1 };
        mill_unit_factor(recording->channels[i].unit, "rpm", &selection->picks[1].factor);
    }
    /* A speed on another time base is done without. */
    selection->count = 2;
    reader.has_speed = reader.has_speed && selection->picks[1].channel != selection->picks[0].channel &&
                       mill_selection_focus(selection, err) == MILL_OK;
    selection->count = 1 + reader.has_speed;
    MILL_TRY(mill_selection_focus(selection, err));
    log->is_timed = recording->has_times || isfinite(recording->rate_hz);
    if (recording->has_times)
        selection->picks[selection->count++] = (struct mill_pick){ recording->channel_count, 1 };
    if (!log->is_timed)
        mill_note(notes, MILL_NOTE_NO_TIME_BASE,
                  "the file has no time column, so there are no times or energies; give rate");
    return read_bins(&reader, err);
}

void mill_power_log_free(struct mill_power_log *log)
{
    free(log->watts);
    *log = (struct mill_power_log){ 0 };
}

size_t mill_power_log_bytes(const struct mill_power_log *log, bool has_speed)
{
    return (has_speed ? 3 : 2) * log->count * sizeof *log->watts;
}

void mill_power_log_use(struct mill_power_log *log, double *array, bool has_speed)
{
    log->watts = array;
    log->peak_w = array ? array + log->count : NULL;
    log->rpm = array && has_speed ? array + 2 * log->count : NULL;
}
