/* Runout from the shape of recorded revolutions. Each trial runout gets its own coefficients from the mean
 * forces, and is judged by how well the model's waveforms then match, each at its best phase. */
#ifndef MILL_CALIBRATE_MEANS_RUNOUT_FIT_H
#define MILL_CALIBRATE_MEANS_RUNOUT_FIT_H

#include "calibrate/means/mean_fit.h"

/* Two teeth show only the part of the runout along their own line, unless the helix winds them well round the
 * tool. The other part is fitted only if it leaves no more than this share of the misfit. */
#define MILL_GAIN_TO_FREE_THE_ANGLE 0.7

struct mill_runout_frame {
    size_t flutes;
    size_t period_teeth;   /* A runout that is turned by so many teeth gives the same forces. */
    double feed_mm;        /* the largest per tooth, which sets the scale of a search */
    double middle_lag_rad; /* of the edge, half-way up the cuts */
};

/* Fails unless the tests that ask for the fit have one cutter, and some have waveforms. */
MILL_CHECKED enum mill_status mill_runout_frame_find(struct mill_cutting_tests tests,
                                                     struct mill_runout_frame *frame, struct mill_error *err);

#define MILL_ONE_FLUTE_WARNING "runout does not change the force of a single tooth, so it is left at 0"

void mill_warn_of_two_flutes(struct mill_runout_frame frame, struct mill_runout runout, bool is_turned,
                             struct mill_notes *notes);

/* Nobody knows which tooth was the first, so the angle comes out within one pitch. */
MILL_CHECKED enum mill_status mill_runout_fit(struct mill_cutting_tests tests, struct mill_runout *runout,
                                              struct mill_notes *notes, struct mill_error *err);

#endif
