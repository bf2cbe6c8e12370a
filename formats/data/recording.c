#include "formats/data/recording.h"

#include <math.h>
#include <stdlib.h>

#include "formats/recording/readers.h"
#include "formats/study/conditions.h"

static void apply_given_rate(struct mill_recording *recording, double rate_hz, struct mill_notes *notes)
{
    /* A rate in a sheet is also what the recorder was asked for, and a pacer only comes near that. */
    if (isnan(rate_hz) || recording->has_times ||
        (recording->metadata && fabs(rate_hz / recording->rate_hz - 1) < 0.01))
        return;
    if (fabs(rate_hz / recording->rate_hz - 1) > 1e-4)
        mill_note(
            notes, MILL_NOTE_RATE_UNCERTAIN,
            "the file says %.8g samples a second, but rate = %.8g is used; leave rate out to trust the file",
            recording->rate_hz, rate_hz);
    recording->rate_hz = rate_hz;
}

enum mill_status mill_recording_open_with(const char *path, struct mill_open_options options,
                                          struct mill_recording **out, struct mill_notes *notes,
                                          struct mill_error *err)
{
    const struct mill_reader *reader = NULL;
    MILL_TRY(mill_reader_detect(path, &reader, err));
    struct mill_recording *recording = calloc(1, sizeof *recording);
    if (!recording)
        return MILL_FAIL_MEMORY(err);
    mill_format(recording->path, sizeof recording->path, "%s", path);
    recording->format = reader->name;
    recording->rate_hz = NAN;
    recording->options = options;
    enum mill_status status = reader->open(recording, notes, err);
    if (status != MILL_OK) {
        mill_recording_close(recording);
        return status;
    }
    apply_given_rate(recording, options.rate_hz, notes);
    *out = recording;
    return MILL_OK;
}

enum mill_status mill_recording_open(const char *path, double rate_hz, struct mill_recording **out,
                                     struct mill_notes *notes, struct mill_error *err)
{
    return mill_recording_open_with(path, (struct mill_open_options){ .rate_hz = rate_hz }, out, notes, err);
}

struct mill_open_options mill_open_options_of(const struct mill_conditions *conditions)
{
    return (struct mill_open_options){ .rate_hz = mill_number_of(conditions, MILL_KEY_RATE),
                                       .worksheet = mill_has(conditions, MILL_KEY_WORKSHEET)
                                                        ? mill_text_of(conditions, MILL_KEY_WORKSHEET)
                                                        : NULL,
                                       .cycle =
                                           (uint64_t)fmax(0, mill_number_of(conditions, MILL_KEY_CYCLE)) };
}

enum mill_status mill_recording_read(struct mill_recording *recording, double *frames, size_t capacity,
                                     size_t *count, struct mill_error *err)
{
    uint64_t left = recording->frames - recording->position;
    *count = left < capacity ? (size_t)left : capacity;
    if (*count > 0)
        MILL_TRY(recording->ops->read(recording, frames, *count, err));
    recording->position += *count;
    return MILL_OK;
}

enum mill_status mill_recording_seek(struct mill_recording *recording, uint64_t frame, struct mill_error *err)
{
    if (frame > recording->frames)
        frame = recording->frames;
    if (frame != recording->position)
        MILL_TRY(recording->ops->seek(recording, frame, err));
    recording->position = frame;
    return MILL_OK;
}

void mill_recording_close(struct mill_recording *recording)
{
    if (!recording)
        return;
    if (recording->state)
        recording->ops->close(recording->state);
    json_decref(recording->metadata);
    free(recording->channels);
    free(recording);
}

enum mill_status mill_recording_require_rate(const struct mill_recording *recording, struct mill_error *err)
{
    if (isfinite(recording->rate_hz))
        return MILL_OK;
    if (recording->has_times)
        return MILL_FAIL(err, MILL_EDATA,
                         "%s: its samples come at uneven times; export them at a constant rate, or give rate "
                         "to take them as even",
                         recording->path);
    return MILL_FAIL(err, MILL_EDATA,
                     "%s: it has no time column and states no sampling rate; give rate (--rate HZ)",
                     recording->path);
}

double mill_recording_time_s(const struct mill_recording *recording, double frame)
{
    return recording->first_time_s + frame / recording->rate_hz;
}

enum mill_status mill_recording_span(const struct mill_recording *recording, double from_s, double to_s,
                                     struct mill_span *span, struct mill_error *err)
{
    *span = (struct mill_span){ 0, recording->frames };
    if (isnan(from_s) && isnan(to_s))
        return MILL_OK;
    MILL_TRY(mill_recording_require_rate(recording, err));
    if (from_s >= to_s)
        return MILL_FAIL(err, MILL_EDATA, "%s: from (%g s) is not before to (%g s); swap them",
                         recording->path, from_s, to_s);

    /* fmax and fmin pass over a NaN. The small slack keeps a sample that stands exactly on a limit. */
    double frames = (double)recording->frames;
    double first = fmax(0, ceil((from_s - recording->first_time_s) * recording->rate_hz - 1e-3));
    double end = fmin(frames, floor((to_s - recording->first_time_s) * recording->rate_hz + 1e-3) + 1);
    if (end - first < 2)
        return MILL_FAIL(err, MILL_EDATA,
                         "%s: from and to leave no samples; choose times between %.10g and %.10g s, which is "
                         "the file's own time",
                         recording->path, recording->first_time_s,
                         mill_recording_time_s(recording, frames - 1));
    *span = (struct mill_span){ (uint64_t)first, (uint64_t)end };
    return MILL_OK;
}
