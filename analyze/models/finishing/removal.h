/* Removal rate, power, torque and force of a first finishing pass and of later ones, after Sekine (2022). */
#ifndef MILL_ANALYZE_MODELS_FINISHING_REMOVAL_H
#define MILL_ANALYZE_MODELS_FINISHING_REMOVAL_H

#include "analyze/models/finishing/scallop.h"

/* `with_curves` adds `section`: the groove of each of two passes. */
MILL_CHECKED enum mill_status mill_removal_predict(const struct mill_conditions *conditions, bool with_curves,
                                                   json_t *out, struct mill_notes *notes,
                                                   struct mill_error *err);

#endif
