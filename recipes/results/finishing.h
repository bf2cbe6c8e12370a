/* What is predicted of finishing passes, as it stands in a result. A curve is an object of arrays. */
#ifndef MILL_RECIPES_RESULTS_FINISHING_H
#define MILL_RECIPES_RESULTS_FINISHING_H

#include "analyze/models/finishing/orientation.h"
#include "analyze/models/finishing/removal.h"
#include "formats/json/result.h"

void mill_passes_put(json_t *out, const struct mill_passes *passes, const struct mill_passes_review *review);
void mill_scallop_profile_put(json_t *out, const struct mill_scallop_point profile[MILL_SCALLOP_POINTS]);

void mill_orientation_put(json_t *out, const struct mill_orientation *orientation,
                          const struct mill_passes *passes);
void mill_corner_put(json_t *out, const struct mill_corner_point edge[MILL_CORNER_POINTS]);

void mill_removal_put(json_t *out, const struct mill_removal_cut *cut, const struct mill_removal *removal);
void mill_groove_put(json_t *out, const struct mill_groove_point section[MILL_GROOVE_POINTS]);

#endif
