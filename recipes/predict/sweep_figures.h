/* The figure of many cases: curves for one swept key or a sheet, and a map with isolines for two keys. */
#ifndef MILL_RECIPES_PREDICT_SWEEP_FIGURES_H
#define MILL_RECIPES_PREDICT_SWEEP_FIGURES_H

#include "formats/views/quantity.h"
#include "recipes/predict/cases.h"

/* `quantities` are paths into the rows, split by spaces; a map shows the first. It starts `figure` unless it
 * fails. */
MILL_CHECKED enum mill_status mill_draw_cases(struct mill_figure *figure, const struct mill_cases *cases,
                                              const json_t *rows, const char *quantities,
                                              struct mill_error *err);

/* Such as "step [mm]". */
void mill_label_key(enum mill_key_id key, char label[MILL_LABEL_MAX]);

/* Whether any row has a number there. */
bool mill_rows_have(const json_t *rows, const char *path);

#endif
