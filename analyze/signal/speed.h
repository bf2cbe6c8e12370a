/* The true spindle speed, as the spacing of the comb of lines in the force's spectrum. This is the harmonic
 * comb of pitch detection (Hess, Pitch Determination of Speech Signals, 1983). */
#ifndef MILL_ANALYZE_SIGNAL_SPEED_H
#define MILL_ANALYZE_SIGNAL_SPEED_H

#include "analyze/signal/spectral_lines.h"

/* What the user says of the spindle and the cutter. */
struct mill_spindle {
    double rpm;    /* NaN if not given */
    size_t flutes; /* 0 if not given */
};

enum mill_speed_source {
    MILL_SPEED_UNSEEN,      /* no comb: `rpm` is the programmed one, or NaN */
    MILL_SPEED_CONFIRMED,   /* measured, near the programmed one */
    MILL_SPEED_CONTRADICTS, /* measured, far from it */
    MILL_SPEED_FOUND,       /* measured, with none programmed */
    MILL_SPEED_IMPOSED,     /* the user's true_rpm */
};

struct mill_speed {
    enum mill_speed_source source;
    double rpm;
    double periodic_share; /* of the variance, on the comb */
};

/* Teeth that pass faster than half the rate show only as aliases, which say nothing of the speed. */
bool mill_teeth_are_aliased(struct mill_spindle spindle, double rate_hz);

struct mill_speed mill_speed_measure(const struct mill_spectral_lines *lines, struct mill_spindle spindle);

/* 2 or 3 if the force repeats only after that many revolutions at `rpm`, else 1. */
int mill_speed_turns_per_repeat(const struct mill_spectral_lines *lines, double rpm);

/* The variance on the lines at multiples of a speed. */
double mill_speed_comb_variance(const struct mill_spectral_lines *lines, double rpm);

/* The variance on the line at the speed itself, where an unbalance shows. */
double mill_speed_unbalance_variance(const struct mill_spectral_lines *lines, double rpm);

#endif
