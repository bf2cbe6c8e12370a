#include "analyze/signal/sample_buffer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { READ_AHEAD_FRAMES = 16384 };

static uint64_t smaller(uint64_t first, uint64_t second)
{
    return first < second ? first : second;
}

enum mill_status mill_sample_buffer_open(const struct mill_selection *selection, struct mill_span span,
                                         struct mill_sample_buffer *buffer, struct mill_error *err)
{
    *buffer = (struct mill_sample_buffer){
        .selection = selection,
        .span = span,
        .held = { span.first, span.first },
        .capacity = (size_t)smaller(span.end - span.first, MILL_BUFFER_FRAMES_MAX),
    };
    buffer->frames = calloc(buffer->capacity * selection->count + 1, sizeof *buffer->frames);
    return buffer->frames ? MILL_OK : MILL_FAIL_MEMORY(err);
}

enum mill_status mill_sample_buffer_hold(struct mill_sample_buffer *buffer, struct mill_span wanted,
                                         struct mill_error *err)
{
    struct mill_span held = buffer->held;
    if (wanted.first >= held.first && wanted.end <= held.end)
        return MILL_OK;
    size_t width = buffer->selection->count;
    size_t kept =
        wanted.first >= held.first && wanted.first < held.end ? (size_t)(held.end - wanted.first) : 0;
    if (kept > 0)
        memmove(buffer->frames, buffer->frames + (wanted.first - held.first) * width,
                kept * width * sizeof *buffer->frames);
    uint64_t end =
        smaller(smaller(wanted.end + READ_AHEAD_FRAMES, buffer->span.end), wanted.first + buffer->capacity);
    buffer->held = (struct mill_span){ wanted.first, end };
    return mill_selection_read(buffer->selection, wanted.first + kept, (size_t)(end - wanted.first) - kept,
                               buffer->frames + kept * width, err);
}

enum mill_status mill_sample_buffer_lines(struct mill_sample_buffer *buffer, double frames, bool at_end,
                                          struct mill_spectral_lines *lines, struct mill_error *err)
{
    size_t count = (size_t)fmin(frames, (double)buffer->capacity);
    uint64_t first = at_end ? buffer->span.end - count : buffer->span.first;
    MILL_TRY(mill_sample_buffer_hold(buffer, (struct mill_span){ first, first + count }, err));
    struct mill_samples samples = { buffer->frames + (first - buffer->held.first) * buffer->selection->count,
                                    count, buffer->selection->count, buffer->selection->recording->rate_hz };
    return mill_spectral_lines_find(&samples, lines, err);
}

void mill_sample_buffer_close(struct mill_sample_buffer *buffer)
{
    free(buffer->frames);
    buffer->frames = NULL;
}
