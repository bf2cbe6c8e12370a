#include "tests/emulators/counting.h"

#include <math.h>

#include "formats/data/selection.h"
#include "formats/recording/open.h"

struct tally {
    size_t stride;
    unsigned width;
    expectation *expected;
    double tolerance;
    struct count *count;
};

double counting_from_1(uint64_t frame, unsigned channel)
{
    return counting_value(frame, channel + 1);
}

static enum mill_status take(void *context, const double *frames, size_t count, struct mill_error *err)
{
    (void)err;
    const struct tally *tally = context;
    struct count *total = tally->count;
    for (size_t i = 0; i < count; i++, frames += tally->stride, total->frames++) {
        bool lost = isnan(frames[0]);
        if (lost && total->lost++ == 0)
            total->first_lost = total->frames;
        for (unsigned channel = 0; channel < tally->width && !lost; channel++)
            total->wrong +=
                !(fabs(frames[channel] - tally->expected(total->frames, channel)) <= tally->tolerance);
    }
    return MILL_OK;
}

enum mill_status count_recording(const char *path, unsigned width, expectation *expected, double tolerance,
                                 struct count *count, struct mill_error *err)
{
    struct mill_recording *recording = NULL;
    MILL_TRY(mill_recording_open(path, NAN, &recording, NULL, err));
    *count = (struct count){ .rate_hz = recording->rate_hz, .wrong = recording->channel_count < width };
    struct tally tally = { recording->channel_count, width, expected, tolerance, count };
    struct mill_selection selection;
    enum mill_status status = mill_selection_parse(recording, "", &selection, err);
    if (status == MILL_OK && !count->wrong)
        status =
            mill_selection_stream(&selection, (struct mill_span){ 0, recording->frames }, take, &tally, err);
    mill_recording_close(recording);
    return status;
}
