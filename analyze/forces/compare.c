#include "analyze/forces/compare.h"

#include <math.h>

/* Mean squares: a misfit worth explaining, as a share of the force, and the share of it that must be left. */
#define MISFIT_TO_EXPLAIN 0.1
#define FAR_BETTER 0.4

void mill_overlay_make(const struct mill_revolution *measured, const struct mill_revolution *predicted,
                       double phase_deg, struct mill_overlay *overlay)
{
    struct mill_harmonics of_measured;
    struct mill_harmonics of_predicted;
    mill_revolution_harmonics(measured, &of_measured);
    mill_revolution_harmonics(predicted, &of_predicted);
    of_measured.axes = predicted->axes < measured->axes ? predicted->axes : measured->axes;
    double turns =
        isnan(phase_deg) ? mill_harmonics_align(&of_predicted, &of_measured, 0.5, 0.5) : phase_deg / 360;
    overlay->phase_deg = 360 * (turns - floor(turns));
    double misfit = mill_harmonics_misfit(&of_predicted, &of_measured, turns);
    overlay->nrms_percent = 100 * sqrt(misfit / mill_harmonics_mean_square(&of_measured));
    mill_revolution_shift(measured, -turns, &overlay->measured);
}

bool mill_overlay_better_axes(const struct mill_revolution *measured, const struct mill_revolution *predicted,
                              struct mill_remap *better)
{
    struct mill_harmonics of_measured;
    struct mill_harmonics of_predicted;
    mill_revolution_harmonics(measured, &of_measured);
    mill_revolution_harmonics(predicted, &of_predicted);
    double present = 0;
    double least = INFINITY;
    for (size_t index = 0; index < MILL_REMAPS; index++) {
        struct mill_remap remap = mill_remap_at(index);
        if (!mill_remap_suits(remap, measured->axes < predicted->axes ? measured->axes : predicted->axes))
            continue;
        struct mill_harmonics remapped;
        mill_remap_harmonics(remap, &of_measured, &remapped);
        double misfit = mill_harmonics_misfit(&of_predicted, &remapped,
                                              mill_harmonics_align(&of_predicted, &remapped, 0.5, 0.5));
        present = index == 0 ? misfit : present;
        if (present < MISFIT_TO_EXPLAIN * mill_harmonics_mean_square(&of_measured))
            return false;
        if (misfit < least) {
            least = misfit;
            *better = remap;
        }
    }
    return least < FAR_BETTER * present;
}
