/* The geometry and speeds of one milling cut, checked, and the coefficients of a material.
 * docs/models.md defines the frame and the signs. */
#ifndef MILL_ANALYZE_MODELS_CUT_H
#define MILL_ANALYZE_MODELS_CUT_H

#include "formats/study/conditions.h"

enum mill_coefficient { MILL_KTC, MILL_KRC, MILL_KAC, MILL_KTE, MILL_KRE, MILL_KAE, MILL_COEFFICIENTS };

struct mill_cut {
    double diameter_mm, corner_radius_mm; /* 0 is a flat cutter, half the diameter a ball */
    size_t flutes;
    double helix_deg; /* NaN if not given: without runout, mean forces do not depend on it */
    double runout_mm, runout_angle_deg;
    double ap_mm, ae_mm;
    bool down_milling;
    double feed_per_tooth_mm;
    double rpm; /* NaN if not given */
};

/* The programmed speed, from rpm or from cutting_speed and diameter. NaN if the conditions give neither. */
double mill_programmed_rpm(const struct mill_conditions *conditions);

/* `true_rpm` is the measured speed, or NaN. A table feed is shared among the teeth at that speed.
 * `runout = fit` gives no runout here; the calibration puts it in. */
MILL_CHECKED enum mill_status mill_cut_from_conditions(const struct mill_conditions *conditions,
                                                       double true_rpm, struct mill_cut *cut,
                                                       struct mill_error *err);

/* Needs ktc. Kac is NaN if neither axial coefficient is given, so that no z force is made up; other missing
 * ones are zero, with a warning. */
MILL_CHECKED enum mill_status mill_coefficients_from_conditions(const struct mill_conditions *conditions,
                                                                double k[MILL_COEFFICIENTS], json_t *warnings,
                                                                struct mill_error *err);

/* The area that the cutter sweeps through the material, seen along the feed. */
double mill_cut_section_mm2(const struct mill_cut *cut);
double mill_cut_feed_mm_min(const struct mill_cut *cut);

#endif
