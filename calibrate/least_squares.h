/* Linear least squares with confidence intervals. */
#ifndef MILL_CALIBRATE_LEAST_SQUARES_H
#define MILL_CALIBRATE_LEAST_SQUARES_H

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

enum { MILL_UNKNOWNS_MAX = 9 };

struct mill_linear_problem {
    const double *matrix; /* row by row; borrowed */
    const double *observed;
    size_t rows, unknowns;
};

struct mill_linear_fit {
    /* The smallest singular value over the largest, with columns of equal length. GSL gives plausible numbers
     * even when it is 0, so callers must look. */
    double separation;
    double value[MILL_UNKNOWNS_MAX];
    double half_width[MILL_UNKNOWNS_MAX]; /* 95 %, by Student's t; NaN with no row to spare */
    double covariance[MILL_UNKNOWNS_MAX][MILL_UNKNOWNS_MAX], coverage; /* the second is that t */
    double residual_squares;
    size_t degrees_of_freedom;
};

/* With fewer rows than unknowns, or an empty column, it succeeds with a separation of 0 and nothing
 * else set. */
MILL_CHECKED enum mill_status mill_least_squares(const struct mill_linear_problem *problem,
                                                 struct mill_linear_fit *fit, struct mill_error *err);

#endif
