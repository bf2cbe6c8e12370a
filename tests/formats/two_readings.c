#include "tests/formats/two_readings.h"

#include <math.h>
#include <string.h>

#include "base/number.h"
#include "formats/data/recording.h"
#include "formats/recording/open.h"

enum { BLOCK_VALUES = 2050 };

/* The second half first, so that it seeks. */
static enum mill_status add_values(struct mill_text *out, struct mill_recording *recording,
                                   struct mill_error *err)
{
    size_t width = recording->channel_count + recording->has_times;
    for (int half = 1; half >= 0; half--) {
        MILL_TRY(mill_recording_seek(recording, recording->frames / 2 * (uint64_t)half, err));
        for (size_t count = 1; count > 0;) {
            double values[BLOCK_VALUES];
            MILL_TRY(mill_recording_read(recording, values, BLOCK_VALUES / width, &count, err));
            mill_text_add_bytes(out, (const char *)values, count * width * sizeof *values);
        }
    }
    return MILL_OK;
}

static struct mill_text describe(const char *path, bool reads_by_cells)
{
    struct mill_text out = { 0 };
    struct mill_error err = { "" };
    struct mill_recording *recording = NULL;
    struct mill_notes notes = { 0 };
    struct mill_open_options options = { .rate_hz = NAN, .reads_by_cells = reads_by_cells };
    enum mill_status status = mill_recording_open_with(path, options, &recording, &notes, &err);
    if (status == MILL_OK) {
        mill_text_printf(&out, "%a %a", recording->rate_hz, recording->first_time_s);
        status = add_values(&out, recording, &err);
    }
    mill_text_add(&out, status == MILL_OK ? "" : err.message);
    for (size_t i = 0; i < notes.count; i++)
        mill_text_add(&out, notes.note[i].message);
    mill_notes_free(&notes);
    mill_recording_close(recording);
    return out;
}

bool readings_differ(const char *path)
{
    struct mill_text quick = describe(path, false);
    struct mill_text careful = describe(path, true);
    bool differ = quick.length != careful.length ||
                  memcmp(mill_text_string(&quick), mill_text_string(&careful), quick.length) != 0;
    mill_text_free(&quick);
    mill_text_free(&careful);
    return differ;
}
