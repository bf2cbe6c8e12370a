/* What the models say of a test's power. The fits of power and the comparison both need it. */
#ifndef MILL_RECIPES_STUDY_POWER_PREDICTION_H
#define MILL_RECIPES_STUDY_POWER_PREDICTION_H

#include "analyze/models/power.h"
#include "recipes/calibrations/idle.h"
#include "recipes/study/reduction.h"

/* The idle polynomial at the test's speed. It is NaN if there is no polynomial. */
MILL_CHECKED enum mill_status mill_model_idle_power(const struct mill_test_reduction *reduction,
                                                    const struct mill_idle_calibration *idle, double *idle_w,
                                                    struct mill_notes *notes, struct mill_error *err);

/* The measured power over the cycle, less the idle power: the recording's own, or else the polynomial's. */
double mill_net_power_w(const struct mill_test_reduction *reduction,
                        const struct mill_idle_calibration *idle);

/* Over the cycle. The test must have a cut. */
MILL_CHECKED enum mill_status mill_model_cutting_power(const struct mill_test_reduction *reduction,
                                                       const struct mill_chosen_model *model,
                                                       double *cutting_w, struct mill_error *err);

#endif
