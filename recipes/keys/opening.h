/* The keys that say how to open a recording. */
#ifndef MILL_RECIPES_KEYS_OPENING_H
#define MILL_RECIPES_KEYS_OPENING_H

#include "formats/data/recording.h"
#include "formats/study/conditions.h"

struct mill_open_options mill_open_options_of(const struct mill_conditions *conditions);

#endif
