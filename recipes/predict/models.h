/* The table of models behind `predict`. A new one is a function, a figure and a row. */
#ifndef MILL_RECIPES_PREDICT_MODELS_H
#define MILL_RECIPES_PREDICT_MODELS_H

#include "analyze/models/calibration.h"
#include "formats/study/conditions.h"
#include "formats/views/figure.h"
#include "recipes/calibrations/idle.h"

/* One cut to predict. Either calibration is NULL if it has none. */
struct mill_case {
    struct mill_conditions conditions;
    const struct mill_calibration *calibration;
    const struct mill_idle_calibration *idle;
};

struct mill_model {
    /* `with_curves` adds objects of arrays, which only one case has room for. */
    enum mill_status (*predict)(const struct mill_conditions *conditions, bool with_curves, json_t *out,
                                struct mill_notes *notes, struct mill_error *err);
    /* Starts the natural figure of one case, whose result has its curves. */
    enum mill_status (*draw)(struct mill_figure *figure, const struct mill_case *one, const json_t *result,
                             struct mill_error *err);
    const char *shown, *drawn; /* the results in a table of several cases, and in its figure */
    bool maps_all;             /* a map of each of `drawn`, not only of the first */
    bool is_along_a_pass;      /* a sheet's rows are contact points of one pass */
    /* In place of `predict`, for a model that takes a calibration. It adds `bands` if there is one. */
    enum mill_status (*predict_calibrated)(const struct mill_case *one, bool with_curves, json_t *out,
                                           struct mill_notes *notes, struct mill_error *err);
};

MILL_CHECKED enum mill_status mill_model_predict(const struct mill_model *model, const struct mill_case *one,
                                                 bool with_curves, json_t *out, struct mill_notes *notes,
                                                 struct mill_error *err);

extern const struct mill_model mill_model_forces, mill_model_power, mill_model_trochoid, mill_model_scallop,
    mill_model_stepover, mill_model_orientation, mill_model_removal;

#endif
