/* Runout from the shape of recorded revolutions. Each trial runout gets its own coefficients from the mean
 * forces, and is judged by how well the model's waveforms then match, each at its best phase. */
#ifndef MILL_CALIBRATE_RUNOUT_FIT_H
#define MILL_CALIBRATE_RUNOUT_FIT_H

#include "calibrate/mean_fit.h"

/* Nobody knows which tooth was the first, so the angle comes out within one pitch. */
MILL_CHECKED enum mill_status mill_runout_fit(struct mill_cutting_tests tests, struct mill_runout *runout,
                                              json_t *warnings, struct mill_error *err);

#endif
