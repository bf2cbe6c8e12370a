/* A dynamometer's response as users read and save it. */
#ifndef MILL_RECIPES_RESULTS_RESPONSE_H
#define MILL_RECIPES_RESULTS_RESPONSE_H

#include "calibrate/taps.h"
#include "formats/json/result.h"

void mill_reviewed_response_put(json_t *out, const struct mill_response *response,
                                const struct mill_axis_review review[MILL_RESPONSE_AXES]);

#endif
