/* The moves that cut a trochoidal or plunged slot. The slot starts at x = 0, on an open side of the stock,
 * with its middle at y = 0 and the stock's top at z = 0. */
#ifndef MILL_ANALYZE_MODELS_PATHS_TOOLPATH_H
#define MILL_ANALYZE_MODELS_PATHS_TOOLPATH_H

#include "formats/gcode.h"
#include "formats/study/conditions.h"

/* Adds the path's figures to `out`. Always call mill_program_free afterwards. */
MILL_CHECKED enum mill_status mill_toolpath_plan(const struct mill_conditions *conditions,
                                                 struct mill_program *program, json_t *out,
                                                 struct mill_notes *notes, struct mill_error *err);

#endif
