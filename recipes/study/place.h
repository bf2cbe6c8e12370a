/* One place on a test's surface: its trace or typed values beside the prediction. */
#ifndef MILL_RECIPES_STUDY_PLACE_H
#define MILL_RECIPES_STUDY_PLACE_H

#include "analyze/compare/comparison.h"
#include "formats/study/sheet.h"

struct mill_surface_place {
    const char *name; /* borrowed; "" for the place with no name */
    struct mill_comparisons comparisons;
    bool has_unjudged_limit; /* on a parameter that is not measured */
};

/* `conditions` hold the place's own measurements. `place` has its name, and gets the rest. Fills `out`.
 * `curves` gets `trace` and `wave`, each with `measured` and `predicted`, as far as they exist. */
MILL_CHECKED enum mill_status mill_place_compare(const char *sheet_path, struct mill_surface_place *place,
                                                 const struct mill_conditions *conditions, json_t *out,
                                                 json_t *curves, struct mill_notes *notes,
                                                 struct mill_error *err);

#endif
