/* The geometry and speeds of one milling cut, checked.
 * docs/models.md defines the frame and the signs. */
#ifndef MILL_ANALYZE_MODELS_CUT_H
#define MILL_ANALYZE_MODELS_CUT_H

#include "analyze/models/finishing/pass.h"
#include "analyze/models/force_model.h"
#include "analyze/models/paths/engagement.h"

enum mill_operation { MILL_STRAIGHT, MILL_PLUNGE, MILL_TROCHOIDAL };

/* A dynamometer's resonance in one axis. With a frequency of 0 there is none. */
struct mill_mode {
    double frequency_hz, damping;
};

struct mill_cut {
    enum mill_operation operation;
    struct mill_cutter cutter;
    double ap_mm, ae_mm; /* a plunge needs neither for its force */
    bool down_milling;
    double lead_rad, tilt_rad; /* of a straight cut */
    double stepover_mm;        /* of a later pass of a raster, in place of ae; else 0 */
    double feed_per_tooth_mm;
    double exponent[3];       /* Kienzle's mc, mr and ma; 0 in the linear model */
    struct mill_mode mode[3]; /* through which its forces in x, y and z are seen */
    double rpm;               /* NaN if not given */

    double step_mm; /* of a plunge or a trochoidal path */
    double rapid_feed_mm_min;
    double slot_width_mm;
    double view_mm; /* the place in a trochoidal cycle whose revolution stands for the cut */
    struct mill_engagement engagement; /* It comes last, since only a trochoidal cut has one. */
};

/* NaN for a straight cut. */
struct mill_cycle_times {
    double cutting_s, cycle_s;
};

/* Whether the model loads all teeth alike, and a runout would change that. */
bool mill_cut_has_equal_teeth(const struct mill_cut *cut);

/* Whether the tool leans, or runs beside an earlier groove. */
bool mill_cut_is_finishing(const struct mill_cut *cut);
struct mill_pass mill_cut_pass(const struct mill_cut *cut);

/* Of a straight cut: the area that it removes, seen along the feed. */
double mill_cut_section_mm2(const struct mill_cut *cut);

double mill_cut_feed_mm_min(const struct mill_cut *cut);
struct mill_cycle_times mill_cut_times(const struct mill_cut *cut);

/* Over the whole cycle, with the way back. */
double mill_cut_mrr_mm3_s(const struct mill_cut *cut);

/* The crescent that a plunge removes, as a share of the step times the diameter that its removal rate counts.
 */
double mill_plunge_share(const struct mill_cut *cut);

/* The start of the struct that holds all that there is to know of this cut. */
size_t mill_cut_bytes_in_use(const struct mill_cut *cut);

#endif
