#include "analyze/math/solve.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_min.h>
#include <gsl/gsl_roots.h>
#include <math.h>

enum { ITERATIONS_MAX = 200, GAUSS_POINTS = 64 };

double mill_root(mill_function *function, void *context, double low, double high, double tolerance)
{
    gsl_function wrapped = { function, context };
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    if (!solver)
        return NAN;
    double root = 0;
    if (gsl_root_fsolver_set(solver, &wrapped, low, high) == GSL_SUCCESS) {
        for (int i = 0; i < ITERATIONS_MAX && gsl_root_fsolver_iterate(solver) == GSL_SUCCESS; i++) {
            if (gsl_root_fsolver_x_upper(solver) - gsl_root_fsolver_x_lower(solver) < tolerance)
                break;
        }
        root = gsl_root_fsolver_root(solver);
    } else {
        root = fabs(function(low, context)) < fabs(function(high, context)) ? low : high;
    }
    gsl_root_fsolver_free(solver);
    return root;
}

static double negated(double x, void *context)
{
    const gsl_function *function = context;
    return -GSL_FN_EVAL(function, x);
}

double mill_maximum(mill_function *function, void *context, double low, double high, size_t steps)
{
    double step = (high - low) / (double)steps;
    double best = low;
    double highest = -INFINITY;
    for (size_t i = 0; i <= steps; i++) {
        double value = function(low + (double)i * step, context);
        if (value > highest) {
            highest = value;
            best = low + (double)i * step;
        }
    }
    /* GSL needs a point that is better than both ends, so one at an end is moved in a little. */
    gsl_function original = { function, context };
    gsl_function wrapped = { negated, &original };
    double inner = fmin(fmax(best, low + 1e-6 * step), high - 1e-6 * step);
    gsl_min_fminimizer *solver = gsl_min_fminimizer_alloc(gsl_min_fminimizer_brent);
    if (solver && gsl_min_fminimizer_set(solver, &wrapped, inner, fmax(low, best - step),
                                         fmin(high, best + step)) == GSL_SUCCESS) {
        for (int i = 0; i < ITERATIONS_MAX / 5 && gsl_min_fminimizer_iterate(solver) == GSL_SUCCESS; i++) {
            if (gsl_min_fminimizer_x_upper(solver) - gsl_min_fminimizer_x_lower(solver) < 1e-5 * step)
                break;
        }
        best = gsl_min_fminimizer_x_minimum(solver);
    }
    gsl_min_fminimizer_free(solver);
    return best;
}

double mill_integral(mill_function *function, void *context, double low, double high)
{
    gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc(GAUSS_POINTS);
    if (!table)
        return NAN;
    double integral = gsl_integration_glfixed(&(gsl_function){ function, context }, low, high, table);
    gsl_integration_glfixed_table_free(table);
    return integral;
}
