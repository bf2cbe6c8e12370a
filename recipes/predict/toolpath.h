/* From the keys of a slot or a raster to its program. */
#ifndef MILL_RECIPES_PREDICT_TOOLPATH_H
#define MILL_RECIPES_PREDICT_TOOLPATH_H

#include "formats/data/program.h"
#include "formats/study/conditions.h"

/* Always call mill_program_free afterwards. */
MILL_CHECKED enum mill_status mill_program_of(const struct mill_conditions *conditions,
                                              struct mill_program *program, struct mill_notes *notes,
                                              struct mill_error *err);

#endif
