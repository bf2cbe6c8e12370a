/* A model run over many cases: the points of a sweep, the rows of a sheet, or both. */
#ifndef MILL_RECIPES_PREDICT_CASES_H
#define MILL_RECIPES_PREDICT_CASES_H

#include "formats/study/calibration_file.h"
#include "formats/study/sheet.h"
#include "formats/study/sweep.h"
#include "recipes/predict/models.h"

/* All borrowed. The sheet may be NULL. */
struct mill_cases {
    const struct mill_model *model;
    const struct mill_conditions *flags;
    const struct mill_sweep *sweep;
    const struct mill_sheet *sheet; /* read with no flags, so that its own cells are known */
    struct mill_calibrations calibration;
};

struct mill_case {
    struct mill_conditions conditions;
    const json_t *material; /* the calibration that predicts it; NULL if it has its own model */
};

MILL_CHECKED enum mill_status mill_cases_get(const struct mill_cases *cases, size_t index,
                                             struct mill_case *one, struct mill_notes *notes,
                                             struct mill_error *err);

/* Appends an object for each case to `rows`; one that fails has an `error`. It fails itself only if
 * all do. */
MILL_CHECKED enum mill_status mill_cases_predict(const struct mill_cases *cases, json_t *rows,
                                                 size_t *failures, struct mill_notes *notes,
                                                 struct mill_error *err);

/* Adds the model's bands, if a calibration predicts the case. */
void mill_cases_add_bands(const struct mill_cases *cases, const struct mill_case *one, json_t *out);

#endif
