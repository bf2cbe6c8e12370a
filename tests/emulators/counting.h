/* The counting signal: every value names its scan and its input, so a recording proves that each sample
 * arrived once and in order. */
#ifndef MILL_TESTS_EMULATORS_COUNTING_H
#define MILL_TESTS_EMULATORS_COUNTING_H

#include <stdint.h>

#include "base/error.h"

/* Exact in single precision. */
static inline float counting_value(uint64_t scan, unsigned input)
{
    return (float)(scan % 1000000 * 16 + input);
}

struct count {
    uint64_t frames, lost, first_lost, wrong;
    double rate_hz;
};

/* What channel `channel` of frame `frame` should hold. */
typedef double expectation(uint64_t frame, unsigned channel);

/* Compares the first `width` channels with what is expected, within `tolerance`. */
MILL_CHECKED enum mill_status count_recording(const char *path, unsigned width, expectation *expected,
                                              double tolerance, struct count *count, struct mill_error *err);

/* For inputs numbered from 1. */
double counting_from_1(uint64_t frame, unsigned channel);

#endif
