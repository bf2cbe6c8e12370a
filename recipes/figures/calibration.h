/* The figure of a calibration of cutting. */
#ifndef MILL_RECIPES_FIGURES_CALIBRATION_H
#define MILL_RECIPES_FIGURES_CALIBRATION_H

#include "formats/views/figure.h"
#include "recipes/calibrations/cutting.h"

/* The mean forces of its tests and of the fit against the feed, beside their residuals. It starts the figure,
 * unless no material was fitted to forces. */
bool mill_figure_calibration(struct mill_figure *figure, const struct mill_cutting_calibration *cutting);

#endif
