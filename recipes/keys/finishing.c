#include "recipes/keys/finishing.h"

#include <math.h>

#include "recipes/keys/cutter.h"

enum mill_status mill_posture_of(const struct mill_conditions *conditions, struct mill_posture *posture,
                                 struct mill_error *err)
{
    struct mill_cutter cutter;
    MILL_TRY(mill_cutter_outline_of(conditions, &cutter, err));
    double surface_radius_mm = mill_number_of(conditions, MILL_KEY_SURFACE_RADIUS);
    if (fabs(surface_radius_mm) < 1e-3)
        return MILL_FAIL(err, MILL_EDATA,
                         "surface_radius is 0; for a flat surface leave it out, or write flat");
    double lead_rad = mill_number_of(conditions, MILL_KEY_LEAD) * M_PI / 180;
    double tilt_rad = mill_number_of(conditions, MILL_KEY_TILT) * M_PI / 180;
    *posture =
        mill_posture_make(&cutter, lead_rad, tilt_rad, isnan(surface_radius_mm) ? 0 : 1 / surface_radius_mm);
    return MILL_OK;
}

enum mill_status mill_passes_of(const struct mill_conditions *conditions, enum mill_key_id given,
                                struct mill_passes *passes, struct mill_error *err)
{
    struct mill_posture posture;
    MILL_TRY(mill_posture_of(conditions, &posture, err));
    if (given == MILL_KEY_NONE) {
        if (mill_has(conditions, MILL_KEY_STEPOVER) == mill_has(conditions, MILL_KEY_SCALLOP))
            return MILL_FAIL(err, MILL_EDATA,
                             "give either scallop or stepover, as the other follows from it");
        given = mill_has(conditions, MILL_KEY_STEPOVER) ? MILL_KEY_STEPOVER : MILL_KEY_SCALLOP;
    }
    MILL_TRY(mill_require(conditions, given, err));
    if (given == MILL_KEY_STEPOVER)
        return mill_passes_at_stepover(&posture, mill_number_of(conditions, given), passes, err);
    return mill_passes_at_scallop(&posture, mill_number_of(conditions, given), passes, err);
}
