/* Measured forces as they stand in a result. */
#ifndef MILL_RECIPES_RESULTS_FORCES_H
#define MILL_RECIPES_RESULTS_FORCES_H

#include "formats/json/result.h"
#include "recipes/measure/force_file.h"

void mill_force_summary_put(json_t *object, const struct mill_force_summary *summary);

void mill_measured_cut_put(json_t *object, const struct mill_measured_cut *cut);

/* Adds what holds for the whole file. */
void mill_forces_put(json_t *object, const struct mill_forces *forces);

/* Reduces a file as mill_force_file_reduce does, and adds the result of the command `forces`, with every cut.
 */
MILL_CHECKED enum mill_status mill_force_file_list(const char *path, struct mill_conditions *conditions,
                                                   struct mill_forces *forces, json_t *result,
                                                   struct mill_notes *notes, struct mill_error *err);

#endif
