/* Delimited text, with or without a header. */
#include <math.h>
#include <string.h>

#include "formats/lines.h"
#include "formats/recording/readers.h"
#include "formats/recording/text/stream.h"

static bool recognizes(const unsigned char *head, size_t size)
{
    char text[MILL_HEAD_BYTES + 1];
    memset(text, ' ', sizeof text);
    mill_lines_preview(head, size, text, sizeof text);
    /* A second NUL lies inside the file's own bytes, and text has none. */
    return memchr(text, '\0', sizeof text) == memrchr(text, '\0', sizeof text);
}

static enum mill_status open_delimited(struct mill_recording *recording, json_t *warnings,
                                       struct mill_error *err)
{
    return mill_text_stream_open(recording, (struct mill_text_hints){ .rate_hz = NAN }, warnings, err);
}

const struct mill_reader mill_reader_delimited = { "text", recognizes, open_delimited };
