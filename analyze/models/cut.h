/* The geometry and speeds of one milling cut, checked.
 * docs/models.md defines the frame and the signs. */
#ifndef MILL_ANALYZE_MODELS_CUT_H
#define MILL_ANALYZE_MODELS_CUT_H

#include "analyze/models/force_model.h"
#include "analyze/models/paths/engagement.h"

enum mill_operation { MILL_STRAIGHT, MILL_PLUNGE, MILL_TROCHOIDAL };
#define MILL_UPRIGHT_WARNING                                                                                 \
    "the force model holds the tool upright, so lead and tilt do not enter the forces"

enum { MILL_WAVES_MAX = 200 };

/* A dynamometer's resonance in one axis. With a frequency of 0 there is none. */
struct mill_mode {
    double frequency_hz, damping;
};

struct mill_cut {
    enum mill_operation operation;
    double diameter_mm, corner_radius_mm; /* 0 is a flat cutter, half the diameter a ball */
    size_t flutes;
    double helix_deg; /* NaN if not given: without runout, mean forces do not depend on it */
    double runout_mm, runout_angle_deg, rubbing_mm;
    double wave_amplitude_mm, wave_length_mm; /* the first is 0 unless it is serrated */
    double ap_mm, ae_mm;                      /* a plunge needs neither for its force */
    bool down_milling;
    double feed_per_tooth_mm;
    double exponent[3];       /* Kienzle's mc, mr and ma; 0 in the linear model */
    struct mill_mode mode[3]; /* through which its forces in x, y and z are seen */
    double rpm;               /* NaN if not given */

    double step_mm; /* of a plunge or a trochoidal path */
    double edge_angle_deg, rapid_feed_mm_min;
    double slot_width_mm;
    double view_mm; /* the place in a trochoidal cycle whose revolution stands for the cut */
    struct mill_engagement engagement; /* It comes last, since only a trochoidal cut has one. */
};

/* NaN for a straight cut. */
struct mill_cycle_times {
    double cutting_s, cycle_s;
};

enum mill_operation mill_operation_of(const struct mill_conditions *conditions);
MILL_CHECKED enum mill_status mill_plunge_step(const struct mill_conditions *conditions, double *step_mm,
                                               struct mill_error *err);

/* `true_rpm` is the measured speed, or NaN. A table feed is shared among the teeth at that speed.
 * `runout = fit` gives no runout here; the calibration puts it in. */
MILL_CHECKED enum mill_status mill_cut_from_conditions(const struct mill_conditions *conditions,
                                                       double true_rpm, struct mill_cut *cut,
                                                       struct mill_error *err);

/* The model that the conditions themselves give, in whole or in part. */
struct mill_force_model mill_force_model_from_conditions(const struct mill_conditions *conditions);

/* The engine is linear in the coefficients, so they stay apart from the cut. The exponents belong to it. */
void mill_cut_take_exponents(struct mill_cut *cut, const struct mill_force_model *model);

/* As mill_force_model_coefficients. It also refuses a runout that still waits to be fitted. */
MILL_CHECKED enum mill_status mill_coefficients_for(const struct mill_conditions *conditions,
                                                    const struct mill_force_model *model,
                                                    double k[MILL_COEFFICIENTS], struct mill_notes *notes,
                                                    struct mill_error *err);

/* The area that the cutter of a straight cut sweeps through the material, seen along the feed. */
double mill_cut_section_mm2(const struct mill_cut *cut);
/* Whether the model loads all teeth alike, and a runout would change that. */
bool mill_cut_has_equal_teeth(const struct mill_cut *cut);

double mill_cut_feed_mm_min(const struct mill_cut *cut);
struct mill_cycle_times mill_cut_times(const struct mill_cut *cut);

/* Over the whole cycle, with the way back. */
double mill_cut_mrr_mm3_s(const struct mill_cut *cut);

/* The start of the struct that holds all that there is to know of this cut. */
size_t mill_cut_bytes_in_use(const struct mill_cut *cut);

#endif
