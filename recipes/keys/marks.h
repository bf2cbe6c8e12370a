/* The marks that the conditions of a cut leave at a named place. */
#ifndef MILL_RECIPES_KEYS_MARKS_H
#define MILL_RECIPES_KEYS_MARKS_H

#include "analyze/models/marks.h"
#include "formats/study/conditions.h"

/* docs/surfaces.md lists the names of places. */
MILL_CHECKED enum mill_status mill_marks_of(const struct mill_conditions *conditions,
                                            struct mill_runout runout, const char *place,
                                            struct mill_marks *marks, struct mill_error *err);

#endif
