/* Simulated traces from closed forms. */
#ifndef MILL_TESTS_ANALYZE_TRACES_H
#define MILL_TESTS_ANALYZE_TRACES_H

#include "tests/suites.h"

struct texture {
    double length_mm, spacing_um;
    double sine_um, wavelength_mm, long_sine_um, long_wavelength_mm; /* amplitudes */
    double pitch_mm, radius_mm, flat_mm, phase_mm;                   /* arcs, with a flat in each trough */
    double tilt, noise_um, bow_radius_mm;
};

void write_texture(const char *path, struct texture texture);

#endif
