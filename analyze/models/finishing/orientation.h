/* What a cutter's lean does to its marks, its contact and its speed, after Sekine (2021). */
#ifndef MILL_ANALYZE_MODELS_FINISHING_ORIENTATION_H
#define MILL_ANALYZE_MODELS_FINISHING_ORIENTATION_H

#include "analyze/models/finishing/scallop.h"

/* `with_curves` adds `edge`: the friction distance and the speed of each point of the corner. */
MILL_CHECKED enum mill_status mill_orientation_predict(const struct mill_conditions *conditions,
                                                       bool with_curves, json_t *out,
                                                       struct mill_notes *notes, struct mill_error *err);

#endif
