#include "analyze/models/calibration.h"

#include <math.h>

struct mill_calibration mill_calibration_unknown(void)
{
    return (struct mill_calibration){

        .model = { .k = { NAN, NAN, NAN, NAN, NAN, NAN } },
        .runout = { NAN, NAN, NAN },
        .uncertainty = { .coverage_factor = NAN },
        .range = { { NAN, NAN }, { NAN, NAN }, { NAN, NAN } },
        .error = { NAN, NAN, NAN, false },
        .peak_scatter_percent = NAN,
        .mean_scatter_percent = NAN,
    };
}
