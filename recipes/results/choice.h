/* What `auto` has chosen, and why. */
#ifndef MILL_RECIPES_RESULTS_CHOICE_H
#define MILL_RECIPES_RESULTS_CHOICE_H

#include "recipes/calibrations/cutting.h"

/* Adds `chosen`, which is null if no key was auto. */
void mill_auto_choice_put(json_t *material, const struct mill_auto_choice *choice);

#endif
