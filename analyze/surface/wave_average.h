/* The synchronous average of heights at a pitch. */
#ifndef MILL_ANALYZE_SURFACE_WAVE_AVERAGE_H
#define MILL_ANALYZE_SURFACE_WAVE_AVERAGE_H

#include "analyze/surface/wave.h"

/* Moves `wave->pitch_um` to where the trace repeats best, and sets `share`. `*variance_um2` is the wave's,
 * less what chance gives. */
MILL_CHECKED enum mill_status mill_wave_refine(struct mill_heights heights, struct mill_wave *wave,
                                               double *variance_um2, struct mill_error *err);

/* Sets the shape, its origin and its height. */
MILL_CHECKED enum mill_status mill_wave_average(struct mill_heights heights, struct mill_wave *wave,
                                                struct mill_error *err);

#endif
