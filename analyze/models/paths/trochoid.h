/* What a trochoidal path does, apart from its forces. */
#ifndef MILL_ANALYZE_MODELS_PATHS_TROCHOID_H
#define MILL_ANALYZE_MODELS_PATHS_TROCHOID_H

#include "analyze/models/paths/engagement.h"

/* Adds lengths, times, removal rate, chip, engagement and waviness to `out`, each null if the conditions do
 * not settle it. `with_curves` adds along_path, walls and floor, each an object of arrays. */
MILL_CHECKED enum mill_status mill_trochoid_predict(const struct mill_conditions *conditions,
                                                    bool with_curves, json_t *out, struct mill_notes *notes,
                                                    struct mill_error *err);

#endif
