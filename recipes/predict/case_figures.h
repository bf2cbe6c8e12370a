/* The natural figure of one predicted case, from the curves in its result. Each starts `figure` unless it
 * fails. */
#ifndef MILL_RECIPES_PREDICT_CASE_FIGURES_H
#define MILL_RECIPES_PREDICT_CASE_FIGURES_H

#include "formats/gcode.h"
#include "formats/study/conditions.h"
#include "formats/views/figure.h"
#include "recipes/predict/models.h"

MILL_CHECKED enum mill_status mill_draw_trochoid(struct mill_figure *figure, const struct mill_case *one,
                                                 const json_t *result, struct mill_error *err);
MILL_CHECKED enum mill_status mill_draw_scallop(struct mill_figure *figure, const struct mill_case *one,
                                                const json_t *result, struct mill_error *err);
MILL_CHECKED enum mill_status mill_draw_orientation(struct mill_figure *figure, const struct mill_case *one,
                                                    const json_t *result, struct mill_error *err);
MILL_CHECKED enum mill_status mill_draw_removal(struct mill_figure *figure, const struct mill_case *one,
                                                const json_t *result, struct mill_error *err);

/* A program's moves, from above and from the side, with the stock. */
void mill_draw_program(struct mill_figure *figure, const struct mill_program *program,
                       const struct mill_conditions *conditions);

#endif
