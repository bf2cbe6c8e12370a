#include "tests/acquire/recordings.h"

#include <fcntl.h>
#include <unistd.h>

#include "formats/data/selection.h"
#include "formats/recording/open.h"

struct count check_counting(const char *path, unsigned width, expectation *expected, double tolerance)
{
    struct count count;
    ASSERT_OK(count_recording(path, width, expected, tolerance, &count, &fault));
    ck_assert_uint_eq(count.wrong, 0);
    return count;
}

struct trace read_trace(const char *path, const char *channel)
{
    struct mill_recording *recording = NULL;
    struct mill_selection selection;
    ASSERT_OK(mill_recording_open(path, NAN, &recording, NULL, &fault));
    ASSERT_OK(mill_selection_parse(recording, channel, &selection, &fault));
    struct trace trace = { (size_t)recording->frames, recording->rate_hz, NULL };
    double *values = calloc(trace.count + 1, sizeof *values);
    ASSERT_OK(mill_selection_read(&selection, 0, trace.count, values, &fault));
    trace.values = (const void *)json_string_value(
        kept(json_stringn_nocheck((const char *)values, trace.count * sizeof *values)));
    free(values);
    mill_recording_close(recording);
    return trace;
}

void write_counting_input(const char *path, size_t count, unsigned width)
{
    float *values = calloc(count, width * sizeof *values);
    ck_assert_ptr_nonnull(values);
    for (size_t i = 0; i < count * width; i++)
        values[i] = counting_value(i / width, (unsigned)(i % width + 1));
    write_bytes(path, values, count * width * sizeof *values);
    free(values);
}

struct outcome record_input(const char *path, const char *flags)
{
    int input = open(path, O_RDONLY | O_CLOEXEC);
    struct process process = start_process(text_of("\"$MILLSCOPE\" record stdin --json %s", flags), input);
    close(input);
    return finish_process(process);
}
