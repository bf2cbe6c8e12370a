/* Lines a measured revolution up with its prediction. */
#ifndef MILL_ANALYZE_FORCES_COMPARE_H
#define MILL_ANALYZE_FORCES_COMPARE_H

#include "analyze/forces/axes.h"

struct mill_overlay {
    struct mill_revolution measured; /* shifted onto the prediction's angles */
    double phase_deg;                /* the first tooth's angle at the start of the window */
    double nrms_percent; /* RMS of the difference over the RMS of the measured force, all axes together */
};

/* With `phase_deg` NaN, takes the phase that fits best. */
void mill_overlay_make(const struct mill_revolution *measured, const struct mill_revolution *predicted,
                       double phase_deg, struct mill_overlay *overlay);

/* Finds an assignment of the channels that fits the prediction far better than the present one. */
bool mill_overlay_better_axes(const struct mill_revolution *measured, const struct mill_revolution *predicted,
                              struct mill_remap *better);

#endif
