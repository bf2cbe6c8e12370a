/* Figures of power. Each function starts `figure`. */
#ifndef MILL_RECIPES_FIGURES_POWER_H
#define MILL_RECIPES_FIGURES_POWER_H

#include "analyze/power/power.h"
#include "calibrate/idle.h"
#include "formats/views/figure.h"

void mill_figure_power(struct mill_figure *figure, const char *name, const char *title,
                       const struct mill_power *power, double predicted_w);

/* The points, the curve and the residuals. */
void mill_figure_idle(struct mill_figure *figure, const char *name, const struct mill_idle_model *model,
                      struct mill_idle_points points, bool is_simulated);

#endif
