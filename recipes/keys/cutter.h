/* The keys of the cutter. */
#ifndef MILL_RECIPES_KEYS_CUTTER_H
#define MILL_RECIPES_KEYS_CUTTER_H

#include "analyze/geometry/cutter.h"
#include "formats/study/conditions.h"

/* Only the diameter and the corner, which are all that the finishing models need. */
MILL_CHECKED enum mill_status mill_cutter_outline_of(const struct mill_conditions *conditions,
                                                     struct mill_cutter *cutter, struct mill_error *err);

/* The length is NaN if it is still to be fitted. */
struct mill_runout mill_given_runout(const struct mill_conditions *conditions);

/* Places the teeth of a cutter that has its number of flutes already. */
MILL_CHECKED enum mill_status mill_pitch_of(const struct mill_conditions *conditions,
                                            struct mill_cutter *cutter, struct mill_error *err);

/* A cutter that cuts with its side. A runout that is still to be fitted counts as none. */
MILL_CHECKED enum mill_status mill_side_cutter_of(const struct mill_conditions *conditions,
                                                  struct mill_runout runout, struct mill_cutter *cutter,
                                                  struct mill_error *err);

/* A cutter that plunges, and so cuts with its end. Its edge angle is NaN if that is not given. */
MILL_CHECKED enum mill_status mill_end_cutter_of(const struct mill_conditions *conditions,
                                                 struct mill_cutter *cutter, struct mill_error *err);

#endif
