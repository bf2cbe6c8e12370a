/* A trace and its limits as they stand in a result. */
#ifndef MILL_RECIPES_RESULTS_SURFACE_H
#define MILL_RECIPES_RESULTS_SURFACE_H

#include "analyze/compare/limits.h"
#include "recipes/measure/profile_file.h"

/* Adds each parameter under its ISO name. */
void mill_texture_parameters_put(json_t *parameters, const struct mill_texture *texture);

/* Adds the file's facts, what was decided, the mean wave and the parameters. */
void mill_trace_put(json_t *out, const struct mill_trace *trace);

void mill_limit_judgement_put(json_t *out, const struct mill_limit_judgement *judgement);

#endif
