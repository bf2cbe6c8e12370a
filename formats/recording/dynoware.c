/* Kistler DynoWare's text export: some twenty lines of "key:,value", then names, units and samples.
 * Its measuring time and sample count describe the whole measurement, not the exported part, so only the rate
 * is taken from the header. */
#include <math.h>
#include <string.h>

#include "formats/lines.h"
#include "formats/number.h"
#include "formats/recording/readers.h"
#include "formats/recording/text/stream.h"

enum { HEADER_LINES_MAX = 40 };

static bool recognizes(const unsigned char *head, size_t size)
{
    char text[32];
    mill_lines_preview(head, size, text, sizeof text);
    const char *start = text + strspn(text, "\"\r\n ");
    return strncmp(start, "DynoWare", 8) == 0 || strncmp(start, "Cycle No:", 9) == 0;
}

static enum mill_status find_rate(struct mill_lines *lines, double *rate_hz, struct mill_error *err)
{
    static const char key[] = "Sampling rate [Hz]:";
    for (size_t i = 0; i < HEADER_LINES_MAX; i++) {
        struct mill_line line;
        MILL_TRY(mill_lines_next(lines, &line, err));
        const char *value = line.text ? strstr(line.text, key) : NULL;
        if (!value)
            continue;
        value += strlen(key);
        value += strspn(value, "\",;|\t ");
        char mark = mill_number_mark(value) == ',' ? ',' : '.';
        if (!mill_number_scan(value, mark, rate_hz, NULL) || *rate_hz <= 0)
            *rate_hz = NAN;
        break;
    }
    return MILL_OK;
}

static enum mill_status open_dynoware(struct mill_recording *recording, json_t *warnings,
                                      struct mill_error *err)
{
    struct mill_lines *lines = NULL;
    MILL_TRY(mill_lines_open(recording->path, &lines, err));
    double rate_hz = NAN;
    enum mill_status status = find_rate(lines, &rate_hz, err);
    mill_lines_close(lines);
    MILL_TRY(status);
    MILL_TRY(mill_text_stream_open(recording, rate_hz, warnings, err));
    /* With no samples under it, the header's own numbers look like a table. */
    if (strcmp(recording->channels[0].name, "col2") == 0 ||
        strncmp(recording->channels[0].name, "Version", 7) == 0)
        return MILL_FAIL(err, MILL_EDATA, "%s: it has a DynoWare header but no samples; export it again",
                         recording->path);
    return MILL_OK;
}

const struct mill_reader mill_reader_dynoware = { "dynoware", recognizes, open_dynoware };
