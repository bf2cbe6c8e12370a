#include "formats/recording/text/plain_stream.h"

#include <math.h>
#include <string.h>

#include "formats/recording/text/probe.h"
#include "formats/recording/text/row.h"

enum { TAIL_BYTES = 1 << 15 };

/* Leaves out empty lines at the end, and a last row that is cut short. False if the tail is of another kind.
 */
static bool trim_tail(const struct mill_text_layout *layout, struct mill_plain_source *source,
                      bool *is_cut_short)
{
    char tail[TAIL_BYTES + 1] = "";
    uint64_t size = source->end_byte - source->first_byte;
    size_t length = size < TAIL_BYTES ? (size_t)size : TAIL_BYTES;
    uint64_t start = source->end_byte - length;
    if (!mill_descriptor_read_at(source->descriptor, tail, length, start) || strlen(tail) != length)
        return false;
    size_t last = length;
    while (last > 0 && !strchr("\r\n", tail[last - 1]))
        last--;
    if (last == 0 || strchr(tail + last, '"') ||
        (last < length && !strchr("+-0123456789", tail[last + strspn(tail + last, " ")])))
        return false;
    struct mill_cells cells = { 0 };
    *is_cut_short = last < length && mill_row_is_cut_short(layout, tail + last, &cells);
    mill_cells_free(&cells);
    if (*is_cut_short)
        length = last;
    while (!*is_cut_short && length > 0 && strchr("\r\n", tail[length - 1]))
        length--;
    source->end_byte = start + length;
    return length > 0 && (last == strlen(tail) || !mill_line_is_empty(tail + last));
}

struct mill_plain_table *mill_plain_stream_open(struct mill_recording *recording, struct mill_lines *lines,
                                                const struct mill_text_layout *layout,
                                                struct mill_time_base *times, struct mill_notes *notes)
{
    struct mill_plain_shape shape;
    struct mill_line line = { .number = 0 };
    struct mill_error ignored;
    mill_lines_rewind(lines);
    while (line.number + 1 < layout->first_line) {
        if (mill_lines_next(lines, &line, &ignored) != MILL_OK || !line.text || line.spans_lines)
            return NULL;
    }
    struct mill_lines_place place = mill_lines_place(lines);
    struct mill_plain_source source = { place.descriptor, place.next_byte, place.size, layout->first_line };
    bool is_cut_short = false;
    if (place.descriptor < 0 || place.next_byte >= place.size ||
        !mill_plain_shape_of(layout, recording, &shape) || !trim_tail(layout, &source, &is_cut_short))
        return NULL;
    struct mill_plain_table *table = mill_plain_table_open(&shape, source, times);
    if (!table) {
        memset(times, 0, sizeof *times);
        return NULL;
    }
    recording->frames = mill_plain_table_rows(table);
    if (is_cut_short)
        mill_note(notes, MILL_NOTE_FILE_CUT_SHORT, MILL_CUT_SHORT_WARNING,
                  layout->first_line + recording->frames);
    return table;
}

bool mill_plain_stream_read(const struct mill_recording *recording, struct mill_plain_table *table,
                            const struct mill_time_base *times, double *frames, size_t count)
{
    size_t width = recording->channel_count;
    uint64_t first = recording->position;
    for (size_t i = 0; i < count * width && times->gap_count > 0; i++)
        frames[i] = NAN;
    /* Between two gaps, a row's frame is later than its number by all that is missing before it. */
    uint64_t missing = 0;
    for (size_t gap = 0; gap <= times->gap_count; gap++) {
        uint64_t from = (gap > 0 ? times->gaps[gap - 1].row : 0) + missing;
        uint64_t to =
            (gap < times->gap_count ? times->gaps[gap].row : mill_plain_table_rows(table)) + missing;
        from = from > first ? from : first;
        to = to < first + count ? to : first + count;
        if (from < to && !mill_plain_table_read(table, from - missing, (size_t)(to - from),
                                                frames + (from - first) * width))
            return false;
        missing += gap < times->gap_count ? times->gaps[gap].missing : 0;
    }
    return true;
}
