/* The notes of many cuts as notes of their file, so that each cause is said once. */
#ifndef MILL_RECIPES_RESULTS_CUT_NOTES_H
#define MILL_RECIPES_RESULTS_CUT_NOTES_H

#include "formats/json/result.h"

/* Adds `cuts` and `trusted` to a result. Each cut has its number, its notes and its own `trusted`, which is
 * cleared if the file's `notes` are not trusted. The cuts' notes are then added to those. */
void mill_put_cuts(json_t *result, json_t *cuts, struct mill_notes *notes);

#endif
