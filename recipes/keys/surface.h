/* The keys that say how to evaluate a trace. */
#ifndef MILL_RECIPES_KEYS_SURFACE_H
#define MILL_RECIPES_KEYS_SURFACE_H

#include "analyze/surface/options.h"
#include "formats/study/conditions.h"

struct mill_texture_options mill_texture_options_of(const struct mill_conditions *conditions);

/* Whether one trace over a limit fails it. Otherwise the 16 % rule holds. */
bool mill_uses_max_rule(const struct mill_conditions *conditions);

#endif
