/* The keys of the operation and of its path. */
#ifndef MILL_RECIPES_KEYS_PATH_H
#define MILL_RECIPES_KEYS_PATH_H

#include "analyze/models/cut.h"
#include "formats/study/conditions.h"

enum mill_operation mill_operation_of(const struct mill_conditions *conditions);

MILL_CHECKED enum mill_status mill_plunge_step(const struct mill_conditions *conditions, double *step_mm,
                                               struct mill_error *err);

/* Of a trochoidal cut. */
MILL_CHECKED enum mill_status mill_path_of(const struct mill_conditions *conditions, struct mill_path *path,
                                           struct mill_error *err);

#endif
