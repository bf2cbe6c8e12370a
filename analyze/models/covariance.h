/* Small symmetric matrices, over the parameters that are in use. */
#ifndef MILL_ANALYZE_MODELS_COVARIANCE_H
#define MILL_ANALYZE_MODELS_COVARIANCE_H

#include "analyze/models/parameters.h"

/* The lower triangle whose product with its transpose is `matrix` with its diagonal raised by the share
 * `damping`. A parameter that is not in use, or that the earlier ones explain, gets a column of zeros.
 * Returns the smallest share of a used parameter that they leave. */
double mill_cholesky(const struct mill_covariance *matrix, const bool in_use[MILL_PARAMETERS], double damping,
                     struct mill_covariance *lower);

/* Solves matrix * x = right by that triangle. Those parameters stay 0. */
struct mill_parameters mill_cholesky_solve(const struct mill_covariance *lower, struct mill_parameters right);

void mill_covariance_add(struct mill_covariance *sum, const struct mill_covariance *other, double factor);
void mill_covariance_add_square(struct mill_covariance *sum, const struct mill_parameters *vector,
                                double factor);

#endif
