/* From the name of a force recording to its reduced cuts. */
#ifndef MILL_RECIPES_FORCE_FILE_H
#define MILL_RECIPES_FORCE_FILE_H

#include "analyze/forces/forces.h"

/* Conditions stored in the recording fill what `conditions` lacks; where the two differ, it warns.
 * Always call mill_forces_free afterwards. */
MILL_CHECKED enum mill_status mill_force_file_measure(const char *path, struct mill_conditions *conditions,
                                                      struct mill_forces *forces, struct mill_notes *notes,
                                                      struct mill_error *err);

bool mill_fits_dynamometer(const struct mill_conditions *conditions);

#endif
