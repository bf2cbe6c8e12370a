/* Force over one spindle revolution, measured or predicted, on a fixed grid of angles. */
#ifndef MILL_ANALYZE_SIGNAL_REVOLUTION_H
#define MILL_ANALYZE_SIGNAL_REVOLUTION_H

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

#include "base/notes.h"

enum { MILL_AXES = 3, MILL_ANGLES = 720, MILL_HARMONICS = MILL_ANGLES / 2 + 1 };

/* Fits look at the harmonics under this. */
enum { MILL_ORDERS = 128 };

struct mill_revolution {
    size_t axes; /* those that are known, from x on; the other rows are zero */
    double force_n[MILL_AXES][MILL_ANGLES];
};

/* The force is the sum over k of c[k] e^(ik angle), plus its conjugate for k > 0. */
struct mill_harmonics {
    size_t axes;
    double complex c[MILL_AXES][MILL_HARMONICS];
};

/* NaN for an axis that is unknown. */
struct mill_force_summary {
    double mean_n[MILL_AXES], max_n[MILL_AXES], min_n[MILL_AXES], peak_to_peak_n[MILL_AXES];
    double mean_resultant_n, max_resultant_n;
};

extern const struct mill_force_summary mill_force_summary_unknown;

void mill_revolution_add(struct mill_revolution *restrict sum, const struct mill_revolution *restrict other,
                         double factor);
void mill_revolution_summarize(const struct mill_revolution *revolution, struct mill_force_summary *summary);
double mill_revolution_resultant_n(const struct mill_revolution *revolution, size_t angle);

void mill_revolution_harmonics(const struct mill_revolution *revolution, struct mill_harmonics *harmonics);

/* Summed over the axes: half the variance that harmonic k adds. */
double mill_harmonic_power(const struct mill_harmonics *harmonics, size_t k);

/* The highest harmonic at or under a bandwidth. A NaN bandwidth keeps them all. */
size_t mill_highest_harmonic(double bandwidth_hz, double rpm);

/* Removes the harmonics above `highest`: a low-pass that shifts nothing. */
void mill_revolution_limit(struct mill_revolution *revolution, size_t highest);

/* out(angle) = in(angle + turns), by interpolation. They must not be the same object. */
void mill_revolution_shift(const struct mill_revolution *in, double turns, struct mill_revolution *out);

/* The shift, in turns, that brings `moving` closest to `fixed` in least squares. It is the peak of their
 * cross-correlation, and lies within `reach` of `centre`; a reach of 0.5 searches everywhere. */
double mill_harmonics_align(const struct mill_harmonics *moving, const struct mill_harmonics *fixed,
                            double centre, double reach);

/* Mean square of the difference after that shift, summed over the axes that both have. */
double mill_harmonics_misfit(const struct mill_harmonics *moving, const struct mill_harmonics *fixed,
                             double turns);

/* Mean square of the force, summed over the axes. */
double mill_harmonics_mean_square(const struct mill_harmonics *harmonics);

#endif
