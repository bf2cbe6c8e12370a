/* Families of curves: one curve of a model, such as the chip along the path, drawn for each of several cases.
 */
#ifndef MILL_RECIPES_PREDICT_FAMILIES_H
#define MILL_RECIPES_PREDICT_FAMILIES_H

#include "formats/views/figure.h"

enum { MILL_FAMILY_MAX = 2 * MILL_COLOUR_COUNT };

/* Whether the first of the quantities, which are split by spaces, is a curve of the result. */
bool mill_names_curves(const json_t *result, const char *quantities);

/* `members` holds up to MILL_FAMILY_MAX results with their curves, and each has a `label`. It starts the
 * figure. */
void mill_draw_families(struct mill_figure *figure, const char *name, const json_t *members,
                        const char *quantities);

#endif
