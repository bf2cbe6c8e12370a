/* Kistler DynoWare's text export: some twenty lines of "key:,value", then names, units and samples.
 * Its measuring time and sample count describe the whole measurement, not the exported part, so only the rate
 * is taken from the header. */
#include <ctype.h>
#include <math.h>
#include <string.h>

#include "formats/lines.h"
#include "formats/number.h"
#include "formats/recording/readers.h"
#include "formats/recording/text/stream.h"

enum { HEADER_LINES_MAX = 200 };

static bool recognizes(const unsigned char *head, size_t size)
{
    char text[32];
    mill_lines_preview(head, size, text, sizeof text);
    const char *start = text + strspn(text, "\"\r\n ");
    return strncmp(start, "DynoWare", 8) == 0 || strncmp(start, "Cycle No:", 9) == 0;
}

static double rate_in(const char *value)
{
    value += strspn(value, "\",;|\t ");
    double rate_hz = NAN;
    char mark = mill_number_mark(value) == ',' ? ',' : '.';
    return mill_number_scan(value, mark, &rate_hz, NULL) && rate_hz > 0 ? rate_hz : NAN;
}

/* Reads down to the first sample. With none under it, the header's own numbers would look like a table. */
static enum mill_status read_header(struct mill_lines *lines, const char *path, double *rate_hz,
                                    struct mill_error *err)
{
    static const char key[] = "Sampling rate [Hz]:";
    for (size_t i = 0; i < HEADER_LINES_MAX; i++) {
        struct mill_line line;
        MILL_TRY(mill_lines_next(lines, &line, err));
        if (!line.text)
            break;
        const char *found = strstr(line.text, key);
        if (found)
            *rate_hz = rate_in(found + strlen(key));
        if (isdigit((unsigned char)line.text[strspn(line.text, "\" \t+-")]))
            return MILL_OK;
    }
    return MILL_FAIL(err, MILL_EDATA, "%s: it has a DynoWare header but no samples; export it again", path);
}

static enum mill_status open_dynoware(struct mill_recording *recording, json_t *warnings,
                                      struct mill_error *err)
{
    struct mill_lines *lines = NULL;
    MILL_TRY(mill_lines_open(recording->path, &lines, err));
    double rate_hz = NAN;
    enum mill_status status = read_header(lines, recording->path, &rate_hz, err);
    mill_lines_close(lines);
    MILL_TRY(status);
    return mill_text_stream_open(recording, (struct mill_text_hints){ .rate_hz = rate_hz }, warnings, err);
}

const struct mill_reader mill_reader_dynoware = { "dynoware", recognizes, open_dynoware };
