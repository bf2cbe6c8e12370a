/* The power that the cutting itself takes. */
#ifndef MILL_ANALYZE_MODELS_POWER_H
#define MILL_ANALYZE_MODELS_POWER_H

#include "analyze/models/cut.h"

/* The share of the cycle in which the tool cuts. */
double mill_cut_duty(const struct mill_cut *cut);

/* The cutting power over a whole cycle that a Ktc of 1 gives, and that a Kte of 1 gives. */
MILL_CHECKED enum mill_status mill_unit_powers(const struct mill_cut *cut, double watts[2],
                                               struct mill_error *err);

/* Over a whole cycle, from the model's Ktc and Kte, or else from the specific energy, which may be NaN. */
MILL_CHECKED enum mill_status mill_cutting_power(const struct mill_cut *cut,
                                                 const struct mill_force_model *model, double km_j_mm3,
                                                 double *cutting_w, struct mill_notes *notes,
                                                 struct mill_error *err);

enum mill_power_basis { MILL_OVER_CYCLE, MILL_IN_CUT, MILL_BASES };

struct mill_meter_power {
    double idle_w;
    double cutting_w; /* over the cycle */
    double total_w[MILL_BASES];
};

struct mill_meter_power mill_meter_power_of(const struct mill_cut *cut, double cutting_w, double idle_w,
                                            double efficiency);

#endif
