/* Figures of a trace. Each function starts `figure`. */
#ifndef MILL_RECIPES_FIGURES_SURFACE_H
#define MILL_RECIPES_FIGURES_SURFACE_H

#include "analyze/surface/curve.h"
#include "analyze/surface/texture.h"
#include "formats/views/figure.h"

void mill_figure_profile(struct mill_figure *figure, const char *title, const struct mill_profile *profile);

/* The profile with its mean line, the roughness, the material ratio curve and the spectrum. */
void mill_figure_texture(struct mill_figure *figure, const char *title, const struct mill_texture *texture);

/* A whole trace and its mean wave, each beside its prediction. False, with nothing started, if there is no
 * curve. */
bool mill_figure_place(struct mill_figure *figure, const char *name, const char *title,
                       struct mill_curve_pair trace, struct mill_curve_pair wave);

#endif
