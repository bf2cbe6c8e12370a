/* GSL's Cholesky gives up at a singular matrix, and a fit often has a parameter that its data cannot see. */
#include "analyze/models/covariance.h"

#include <math.h>

#define EXPLAINED 1e-11

double mill_cholesky(const struct mill_covariance *matrix, const bool in_use[MILL_PARAMETERS], double damping,
                     struct mill_covariance *lower)
{
    double least = 1;
    *lower = (struct mill_covariance){ 0 };
    for (size_t column = 0; column < MILL_PARAMETERS; column++) {
        double own = matrix->of[column][column];
        double left = own * (1 + damping);
        for (size_t k = 0; k < column; k++)
            left -= lower->of[column][k] * lower->of[column][k];
        if (in_use[column])
            least = fmin(least, own > 0 ? fmax(0, left / own) : 0);
        if (!in_use[column] || !(left > EXPLAINED * own && own > 0))
            continue;
        lower->of[column][column] = sqrt(left);
        for (size_t row = column + 1; row < MILL_PARAMETERS; row++) {
            double sum = matrix->of[row][column];
            for (size_t k = 0; k < column; k++)
                sum -= lower->of[row][k] * lower->of[column][k];
            lower->of[row][column] = in_use[row] ? sum / lower->of[column][column] : 0;
        }
    }
    return least;
}

struct mill_parameters mill_cholesky_solve(const struct mill_covariance *lower, struct mill_parameters right)
{
    double *x = right.of;
    for (size_t row = 0; row < MILL_PARAMETERS; row++) {
        for (size_t k = 0; k < row; k++)
            x[row] -= lower->of[row][k] * x[k];
        x[row] = lower->of[row][row] > 0 ? x[row] / lower->of[row][row] : 0;
    }
    for (size_t row = MILL_PARAMETERS; row-- > 0;) {
        for (size_t k = row + 1; k < MILL_PARAMETERS; k++)
            x[row] -= lower->of[k][row] * x[k];
        x[row] = lower->of[row][row] > 0 ? x[row] / lower->of[row][row] : 0;
    }
    return right;
}

void mill_covariance_add(struct mill_covariance *sum, const struct mill_covariance *other, double factor)
{
    for (size_t row = 0; row < MILL_PARAMETERS; row++) {
        for (size_t column = 0; column < MILL_PARAMETERS; column++)
            sum->of[row][column] += factor * other->of[row][column];
    }
}

void mill_covariance_add_square(struct mill_covariance *sum, const struct mill_parameters *vector,
                                double factor)
{
    for (size_t row = 0; row < MILL_PARAMETERS; row++) {
        for (size_t column = 0; column < MILL_PARAMETERS; column++)
            sum->of[row][column] += factor * vector->of[row] * vector->of[column];
    }
}
