/* Height, slope and element parameters. Heights count from the mean line as they are, and gaps are
 * left out. */
#ifndef MILL_ANALYZE_SURFACE_PARAMETERS_H
#define MILL_ANALYZE_SURFACE_PARAMETERS_H

#include <jansson.h>
#include <stdbool.h>

#include "analyze/surface/filter.h"

/* The evaluation length, in points, and the equal sections in it. */
struct mill_evaluation {
    size_t first, count, sections;
};

/* Adds Pa, Pq and the rest under `letter`, which is P, R or W. */
void mill_parameters_put(json_t *parameters, char letter, struct mill_heights heights,
                         struct mill_evaluation evaluation, bool is_21920);

/* The mean range of equal sections, which Dektak calls RzDin. */
double mill_mean_range_um(struct mill_heights heights, size_t sections);

#endif
