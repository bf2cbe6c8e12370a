/* The figure of many cases: curves for one swept key or a sheet, and a map with isolines for two keys. */
#ifndef MILL_RECIPES_PREDICT_SWEEP_FIGURES_H
#define MILL_RECIPES_PREDICT_SWEEP_FIGURES_H

#include "recipes/predict/cases.h"
#include "recipes/predict/rows.h"

/* `quantities` are paths into the rows, split by spaces; a map may show only the first. It starts `figure`
 * unless it fails. */
MILL_CHECKED enum mill_status mill_draw_cases(struct mill_figure *figure, const struct mill_cases *cases,
                                              const json_t *rows, const char *quantities,
                                              struct mill_error *err);

#endif
