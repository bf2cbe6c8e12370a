#include "base/series.h"

#include <math.h>
#include <stdlib.h>

enum mill_status mill_series_add(struct mill_series *series, double value, struct mill_error *err)
{
    if (series->count == MILL_SERIES_MAX)
        return MILL_FAIL(err, MILL_EDATA, "it holds over %d values; export a part of it", MILL_SERIES_MAX);
    if (series->count == series->capacity) {
        size_t capacity = series->capacity > 0 ? 2 * series->capacity : 1024;
        double *values = realloc(series->values, capacity * sizeof *values);
        if (!values)
            return MILL_FAIL_MEMORY(err);
        series->values = values;
        series->capacity = capacity;
    }
    series->values[series->count++] = isfinite(value) ? value : NAN;
    return MILL_OK;
}
