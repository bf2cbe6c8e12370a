/* The narrow peaks in the spectrum of a stretch of force, under Hann's window (Harris, "On the use of windows
 * for harmonic analysis", Proceedings of the IEEE 66, 1978). */
#ifndef MILL_ANALYZE_SIGNAL_SPECTRAL_LINES_H
#define MILL_ANALYZE_SIGNAL_SPECTRAL_LINES_H

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

enum { MILL_LINES_MAX = 96, MILL_ENVELOPE_POINTS = 500 };

/* Borrowed frames of `axes` values each. Lost samples are NaN. */
struct mill_samples {
    const double *frames;
    size_t count, axes;
    double rate_hz;
};

struct mill_spectral_line {
    double frequency_hz, amplitude; /* the root of the axes' summed squares */
    bool is_significant;            /* it lasts many periods, and is no hump of a force that wanders */
};

struct mill_spectral_lines {
    size_t count;
    struct mill_spectral_line line[MILL_LINES_MAX]; /* strongest first */
    float envelope[MILL_ENVELOPE_POINTS]; /* the highest amplitude in each of equal bands up to top_hz, for
                                             drawing */
    double top_hz, rate_hz;
    double resolution_hz; /* one over the stretch's length */
    double variance;      /* of the stretch without its trend, summed over the axes */
};

/* Keeps the peaks that stand well clear of the noise around them. */
MILL_CHECKED enum mill_status mill_spectral_lines_find(const struct mill_samples *samples,
                                                       struct mill_spectral_lines *lines,
                                                       struct mill_error *err);

/* Keeps only the significant lines. */
void mill_spectral_lines_keep_significant(struct mill_spectral_lines *lines);

/* Drops the lines that are among `others` with half their amplitude or more. */
void mill_spectral_lines_drop(struct mill_spectral_lines *lines, const struct mill_spectral_lines *others);

#endif
