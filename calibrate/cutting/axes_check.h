/* Finds out whether the calibration tests' channels were assigned to the wrong axes.
 *
 * Turning x and y by a quarter turn only trades Kt for Kr, so no fit can see it; the signs of the
 * coefficients can. Mirroring them makes the force rotate the wrong way, which waveforms and mixed immersions
 * show. */
#ifndef MILL_CALIBRATE_CUTTING_AXES_CHECK_H
#define MILL_CALIBRATE_CUTTING_AXES_CHECK_H

#include "calibrate/means/mean_fit.h"

/* Warns, naming the better `axes`, and sets *wrong if the present ones are plainly wrong. It
 * changes nothing. */
MILL_CHECKED enum mill_status mill_axes_check(struct mill_cutting_tests tests, bool *wrong,
                                              struct mill_notes *notes, struct mill_error *err);

struct mill_axes_choice {
    bool is_made; /* It takes tests at two feeds or more. */
    struct mill_remap remap;
    double misfit_percent, named_misfit_percent; /* RMS, as chosen and as the channels are named */
    bool was_physical;                           /* as the channels are named */
};

/* The physical assignment that fits best. Every one has as many coefficients, so no test need be left out. */
MILL_CHECKED enum mill_status mill_axes_choose(struct mill_cutting_tests tests,
                                               struct mill_axes_choice *choice, struct mill_error *err);

#endif
