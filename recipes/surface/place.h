/* One place on a test's surface: its trace or typed values beside the prediction. */
#ifndef MILL_RECIPES_SURFACE_PLACE_H
#define MILL_RECIPES_SURFACE_PLACE_H

#include "formats/study/sheet.h"

/* `conditions` hold the place's own measurements. Fills `out`, with its `comparisons`. `curves` gets `trace`
 * and `wave`, each with `measured` and `predicted`, as far as they exist. */
MILL_CHECKED enum mill_status mill_place_compare(const char *sheet_path, const char *place,
                                                 const struct mill_conditions *conditions, json_t *out,
                                                 json_t *curves, struct mill_notes *notes,
                                                 struct mill_error *err);

#endif
