/* The files that a study has read, as they stand in a result. */
#ifndef MILL_RECIPES_RESULTS_INPUT_FILES_H
#define MILL_RECIPES_RESULTS_INPUT_FILES_H

#include "formats/json/result.h"
#include "recipes/study/input_files.h"

void mill_input_files_put(json_t *result, const struct mill_input_files *inputs);

#endif
