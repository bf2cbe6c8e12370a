/* Looking into what the recorder wrote. */
#ifndef MILL_TESTS_ACQUIRE_RECORDINGS_H
#define MILL_TESTS_ACQUIRE_RECORDINGS_H

#include "base/files.h"
#include "tests/emulators/counting.h"
#include "tests/suites.h"

/* Fails the test if any sample is not the one expected. */
struct count check_counting(const char *path, unsigned width, expectation *expected, double tolerance);

struct trace {
    size_t count;
    double rate_hz;
    const double *values; /* last until the test ends */
};

struct trace read_trace(const char *path, const char *channel);

/* Writes `count` frames of the counting signal's inputs 1 to `width` as raw float32. */
void write_counting_input(const char *path, size_t count, unsigned width);

/* Runs `record stdin` with a file as its standard input. */
struct outcome record_input(const char *path, const char *flags);

#endif
