/* What is predicted of a trochoidal path, and the figures of a program, as they stand in a result. */
#ifndef MILL_RECIPES_RESULTS_PATHS_H
#define MILL_RECIPES_RESULTS_PATHS_H

#include "analyze/models/paths/trochoid.h"
#include "formats/data/program.h"
#include "formats/json/result.h"

void mill_trochoid_put(json_t *out, const struct mill_trochoid *trochoid);

/* Adds along_path, walls and floor, each an object of arrays. */
void mill_trochoid_curves_put(json_t *out, const struct mill_trochoid_curves *curves);

void mill_program_put(json_t *out, const struct mill_program *program);

#endif
