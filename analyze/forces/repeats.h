/* Recordings of plunges or trochoidal cycles: each shows as a cut of its own, with air between. Those that
 * are alike are averaged into one. */
#ifndef MILL_ANALYZE_FORCES_REPEATS_H
#define MILL_ANALYZE_FORCES_REPEATS_H

#include "analyze/forces/measured_cut.h"

struct mill_repeats {
    size_t count;
    struct mill_cut_window *windows; /* borrowed; those that are alike, in order */
    double period_frames;            /* NaN with only one */
};

/* Moves the windows that are alike and inside `span` to the front. The first and last cycles of a slot are
 * lighter, so they drop out. */
MILL_CHECKED enum mill_status mill_repeats_choose(struct mill_cut_windows *windows, struct mill_span span,
                                                  struct mill_repeats *repeats, struct mill_notes *notes,
                                                  struct mill_error *err);

/* Finds the mean revolution of each plunge's steady part, lines them up and averages them. Release
 * cut->notes always. */
MILL_CHECKED enum mill_status mill_measure_plunges(const struct mill_selection *selection,
                                                   const struct mill_reduce_options *options,
                                                   const struct mill_repeats *repeats,
                                                   struct mill_measured_cut *cut, struct mill_error *err);

/* Widens a cut's times from those of one repeat to those of all. */
void mill_repeats_describe(const struct mill_repeats *repeats, const struct mill_recording *recording,
                           struct mill_measured_cut *cut);

#endif
