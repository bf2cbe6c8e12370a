#include "formats/recording/text/stream.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/recording/text/comma_row.h"
#include "formats/recording/text/layout.h"
#include "formats/recording/text/probe.h"
#include "formats/recording/text/time_base.h"

struct text_stream {
    struct mill_lines *lines;
    struct mill_line line;
    struct mill_cells cells;
    struct mill_text_layout layout;
    struct mill_time_base time;
    uint64_t row, gap_left;
    size_t next_gap;
};

/* Moves to the next row of samples; line.text is NULL at the end. */
static enum mill_status next_row(struct text_stream *stream, struct mill_error *err)
{
    const struct mill_text_layout *layout = &stream->layout;
    for (;;) {
        MILL_TRY(mill_lines_next(stream->lines, &stream->line, err));
        const char *text = stream->line.text;
        if (!text)
            return MILL_OK;
        if (stream->line.number < layout->first_line || mill_line_is_comment(text))
            continue;
        if (!mill_line_is_empty(text))
            return MILL_OK;
        /* With no time column to show the gap, a row of empty cells must keep its place. */
        if (!layout->has_time && layout->delimiter != ' ' && strchr(text, layout->delimiter))
            return MILL_OK;
    }
}

static enum mill_status split_row(struct text_stream *stream, struct mill_error *err)
{
    const struct mill_text_layout *layout = &stream->layout;
    struct mill_cells *cells = &stream->cells;
    MILL_TRY(mill_cells_split(cells, stream->line.text, layout->delimiter, err));
    if (strncmp(stream->line.text, "Cycle No", 8) == 0)
        return MILL_FAIL(err, MILL_EDATA,
                         "another cycle starts here; export each cycle to a file of its own");
    if (layout->comma_is_both)
        return mill_comma_row_join(cells, layout->width, err);
    if (cells->count < layout->width || mill_cells_filled(cells) > layout->widest)
        return MILL_FAIL(err, MILL_EDATA,
                         "it has %zu value(s) where the other rows have %zu; repair or remove the line",
                         cells->count, layout->width);
    return MILL_OK;
}

static enum mill_status at_line(const struct mill_recording *recording, enum mill_status status,
                                struct mill_error *err)
{
    const struct text_stream *stream = recording->state;
    if (status != MILL_OK)
        mill_error_prefix(err, "%s: line %" PRIu64, recording->path, stream->line.number);
    return status;
}

static enum mill_status parse_time(struct text_stream *stream, struct mill_time_stamp *stamp,
                                   struct mill_error *err)
{
    const char *cell = stream->cells.cell[stream->layout.time_cell];
    const char *end = mill_number_scan(cell, stream->layout.mark, &stamp->time, &stamp->digits);
    if (!end || *end)
        return MILL_FAIL(err, MILL_EDATA, "'%.40s' is not a time; correct it or remove the line", cell);
    stamp->line = stream->line.number;
    return MILL_OK;
}

static enum mill_status parse_row(const struct mill_recording *recording, double *frame,
                                  struct mill_error *err)
{
    struct text_stream *stream = recording->state;
    MILL_TRY(split_row(stream, err));

    for (size_t i = 0; i < recording->channel_count - recording->has_times; i++) {
        const char *cell = stream->cells.cell[recording->channels[i].column - 1];
        if (mill_number_parse(cell, stream->layout.mark, &frame[i]))
            continue;
        if (!mill_cell_is_missing(cell))
            return MILL_FAIL(err, MILL_EDATA,
                             "'%.40s' in column '%s' is not a number with a decimal %s; correct it, or empty "
                             "the cell to mark a lost sample",
                             cell, recording->channels[i].name,
                             stream->layout.mark == '.' ? "point" : "comma");
        frame[i] = NAN;
    }
    struct mill_time_stamp stamp = { 0 };
    if (recording->has_times) {
        MILL_TRY(parse_time(stream, &stamp, err));
        frame[recording->channel_count - 1] = stamp.time * stream->layout.time_unit_s;
    }
    return MILL_OK;
}

/* Takes one frame from a gap or from the next row. With `frame` NULL it is passed over unparsed. */
static enum mill_status next_frame(const struct mill_recording *recording, double *frame,
                                   struct mill_error *err)
{
    struct text_stream *stream = recording->state;
    if (stream->next_gap < stream->time.gap_count && stream->time.gaps[stream->next_gap].row == stream->row)
        stream->gap_left = stream->time.gaps[stream->next_gap++].missing;
    if (stream->gap_left > 0) {
        stream->gap_left--;
        for (size_t i = 0; frame && i < recording->channel_count; i++)
            frame[i] = NAN;
        return MILL_OK;
    }
    MILL_TRY(next_row(stream, err));
    if (!stream->line.text)
        return MILL_FAIL(err, MILL_EIO, "%s: it shrank while being read; wait until it is written",
                         recording->path);
    stream->row++;
    return frame ? at_line(recording, parse_row(recording, frame, err), err) : MILL_OK;
}

static enum mill_status read_frames(struct mill_recording *recording, double *frames, size_t count,
                                    struct mill_error *err)
{
    for (size_t i = 0; i < count; i++)
        MILL_TRY(next_frame(recording, frames + i * recording->channel_count, err));
    return MILL_OK;
}

static void restart(struct text_stream *stream)
{
    mill_lines_rewind(stream->lines);
    stream->row = 0;
    stream->gap_left = 0;
    stream->next_gap = 0;
}

static enum mill_status seek_frame(struct mill_recording *recording, uint64_t frame, struct mill_error *err)
{
    uint64_t position = recording->position;
    if (frame < position) {
        restart(recording->state);
        position = 0;
    }
    for (; position < frame; position++)
        MILL_TRY(next_frame(recording, NULL, err));
    return MILL_OK;
}

static void close_stream(void *state)
{
    struct text_stream *stream = state;
    mill_lines_close(stream->lines);
    mill_cells_free(&stream->cells);
    free(stream);
}

static const struct mill_stream_ops ops = { read_frames, seek_frame, close_stream };

/* Judges a last line that has no line end: many whole files end so, but so does an interrupted one. */
static bool is_cut_short(struct text_stream *stream)
{
    const struct mill_text_layout *layout = &stream->layout;
    struct mill_error ignored;
    if (split_row(stream, &ignored) != MILL_OK)
        return true;
    const char *last = stream->cells.cell[layout->width - 1];
    if (layout->is_text[layout->width - 1] || stream->cells.count > layout->width)
        return false;
    if (!mill_cell_is_number(last))
        return !*last || !mill_cell_is_missing(last);
    return strlen(last + (*last == '-')) < layout->shortest_last_cell;
}

static enum mill_status count_rows(struct mill_recording *recording, json_t *warnings, struct mill_error *err)
{
    struct text_stream *stream = recording->state;
    restart(stream);
    for (uint64_t rows = 0;; rows++) {
        MILL_TRY(next_row(stream, err));
        if (!stream->line.text)
            return MILL_OK;
        if (!stream->line.terminated && rows > 0 && is_cut_short(stream)) {
            mill_warn(warnings, "the last line, %" PRIu64 ", is cut short and is left out",
                      stream->line.number);
            return MILL_OK;
        }
        /* Spreadsheets leave empty rows at the end, which are no lost samples. */
        if (!mill_line_is_empty(stream->line.text))
            recording->frames = rows + 1;
        if (!stream->layout.has_time || recording->is_log)
            continue;
        struct mill_time_stamp stamp = { 0 };
        MILL_TRY(at_line(recording, split_row(stream, err), err));
        MILL_TRY(at_line(recording, parse_time(stream, &stamp, err), err));
        if (mill_time_base_add(&stream->time, stamp, err) != MILL_OK) {
            mill_error_prefix(err, "%s", recording->path);
            return MILL_EDATA;
        }
    }
}

enum mill_status mill_text_stream_open(struct mill_recording *recording, struct mill_text_hints hints,
                                       json_t *warnings, struct mill_error *err)
{
    struct text_stream *stream = calloc(1, sizeof *stream);
    if (!stream)
        return MILL_FAIL_MEMORY(err);
    recording->ops = &ops;
    recording->state = stream;
    recording->rate_hz = hints.rate_hz;
    stream->layout.is_untimed = hints.is_untimed;
    MILL_TRY(mill_lines_open(recording->path, &stream->lines, err));
    MILL_TRY(mill_text_layout_find(stream->lines, &stream->layout, recording, warnings, err));
    MILL_TRY(count_rows(recording, warnings, err));
    restart(stream);
    recording->has_times = recording->is_log && stream->layout.has_time;
    if (recording->has_times)
        recording->channels[recording->channel_count++] =
            (struct mill_channel){ "time", "s", stream->layout.time_cell + 1 };
    if (!stream->layout.has_time || recording->has_times)
        return MILL_OK;
    if (mill_time_base_finish(&stream->time, stream->layout.time_unit_s, hints.rate_hz, warnings, err) !=
        MILL_OK) {
        mill_error_prefix(err, "%s", recording->path);
        return MILL_EDATA;
    }
    recording->rate_hz = stream->time.rate_hz;
    recording->first_time_s = stream->time.first_time_s;
    recording->frames += stream->time.missing;
    return MILL_OK;
}
