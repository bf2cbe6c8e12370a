/* The power that the cutting itself takes. */
#ifndef MILL_ANALYZE_MODELS_POWER_H
#define MILL_ANALYZE_MODELS_POWER_H

#include "analyze/models/cut.h"

/* The share of the cycle in which the tool cuts. */
double mill_cut_duty(const struct mill_cut *cut);

/* The cutting power over a whole cycle that a Ktc of 1 gives, and that a Kte of 1 gives. */
MILL_CHECKED enum mill_status mill_unit_powers(const struct mill_cut *cut, double watts[2],
                                               struct mill_error *err);

/* Over a whole cycle, from the model's Ktc and Kte, or else from the conditions' km. */
MILL_CHECKED enum mill_status mill_cutting_power(const struct mill_cut *cut,
                                                 const struct mill_conditions *conditions,
                                                 const struct mill_force_model *model, double *cutting_w,
                                                 struct mill_notes *notes, struct mill_error *err);

#endif
