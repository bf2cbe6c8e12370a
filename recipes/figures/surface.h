/* Figures of a trace. Each function starts `figure`. */
#ifndef MILL_RECIPES_FIGURES_SURFACE_H
#define MILL_RECIPES_FIGURES_SURFACE_H

#include "analyze/surface/texture.h"
#include "formats/views/figure.h"

void mill_figure_profile(struct mill_figure *figure, const char *title, const struct mill_profile *profile);

/* The profile with its mean line, the roughness, the material ratio curve and the spectrum. */
void mill_figure_texture(struct mill_figure *figure, const char *title, const struct mill_texture *texture);

/* Adds x_mm and z_um to `curve`, thinned to the lowest and highest point of each stretch. */
void mill_thin_curve(json_t *curve, struct mill_heights heights, double first_x_um);

/* From the curves of recipes/study/place.h. */
void mill_figure_place(struct mill_figure *figure, const char *name, const char *title, const json_t *curves);

#endif
