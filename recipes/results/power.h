/* Measured power as it stands in a result. */
#ifndef MILL_RECIPES_RESULTS_POWER_H
#define MILL_RECIPES_RESULTS_POWER_H

#include "analyze/power/power.h"
#include "formats/json/result.h"

/* Adds the log's result, with only the cut `number` unless that is 0. `mrr_mm3_s`, while it cuts, may be NaN.
 * `notes` are those of the file, and get those of the cuts. */
void mill_power_put(json_t *object, const struct mill_power *power, size_t number, double mrr_mm3_s,
                    struct mill_notes *notes);

#endif
