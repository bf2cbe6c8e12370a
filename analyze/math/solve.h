/* Roots, maxima and integrals of a function of one variable, by GSL: Brent's methods (Algorithms for
 * Minimization without Derivatives, 1973) and Gauss-Legendre quadrature. */
#ifndef MILL_ANALYZE_MATH_SOLVE_H
#define MILL_ANALYZE_MATH_SOLVE_H

#include <stddef.h>

typedef double mill_function(double x, void *context);

/* Where the function changes sign between the two, which may be at a jump. With no change, the end at which
 * it is nearer zero. */
double mill_root(mill_function *function, void *context, double low, double high, double tolerance);

/* Where it is largest: the best of `steps` equal steps, then refined. */
double mill_maximum(mill_function *function, void *context, double low, double high, size_t steps);

/* By Gauss and Legendre, at 64 points. */
double mill_integral(mill_function *function, void *context, double low, double high);

#endif
