/* An array of numbers that grows with what is really read, so that no header sizes an allocation. */
#ifndef MILL_BASE_SERIES_H
#define MILL_BASE_SERIES_H

#include <stddef.h>

#include "base/error.h"

enum { MILL_SERIES_MAX = 1 << 25 };

/* Start from { 0 }, and free `values`. */
struct mill_series {
    double *values;
    size_t count, capacity;
};

/* An infinite value becomes NaN. */
MILL_CHECKED enum mill_status mill_series_add(struct mill_series *series, double value,
                                              struct mill_error *err);

#endif
