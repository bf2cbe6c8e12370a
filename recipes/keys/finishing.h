/* The keys of a leaning cutter and of its passes. */
#ifndef MILL_RECIPES_KEYS_FINISHING_H
#define MILL_RECIPES_KEYS_FINISHING_H

#include "analyze/models/finishing/scallop.h"
#include "formats/study/conditions.h"

MILL_CHECKED enum mill_status mill_posture_of(const struct mill_conditions *conditions,
                                              struct mill_posture *posture, struct mill_error *err);

/* Works from the key `given`, stepover or scallop; with MILL_KEY_NONE, from whichever the conditions have. */
MILL_CHECKED enum mill_status mill_passes_of(const struct mill_conditions *conditions, enum mill_key_id given,
                                             struct mill_passes *passes, struct mill_error *err);

#endif
