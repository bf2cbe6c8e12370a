/* Form removal and the profile filters. A point that is missing is NaN, and the mean line bridges it. */
#ifndef MILL_ANALYZE_SURFACE_FILTER_H
#define MILL_ANALYZE_SURFACE_FILTER_H

#include <stddef.h>

#include "formats/error.h"

/* Borrowed heights. */
struct mill_heights {
    const double *um;
    size_t count;
    double spacing_um;
};

enum { MILL_FORM_DEGREE_MAX = 6 };

/* Subtracts the least-squares polynomial. */
MILL_CHECKED enum mill_status mill_remove_form(double *z_um, size_t count, size_t degree,
                                               struct mill_error *err);

/* Each gives the mean line at a cut-off, in `out`, which must be other memory. It is NaN where no point is
 * near. */
typedef enum mill_status mill_profile_filter(struct mill_heights heights, double cutoff_um, double *out,
                                             struct mill_error *err);

/* ISO 16610-21, one cut-off wide on each side, divided by the weights that fall on data. */
MILL_CHECKED mill_profile_filter mill_gaussian;

/* The second pass of ISO 13565-1: `out` holds the Gaussian mean line, and the valleys are raised to it. */
MILL_CHECKED mill_profile_filter mill_gaussian_again;

/* ISO 16610-31: a local parabola, with outliers weighted down. */
MILL_CHECKED mill_profile_filter mill_robust_gaussian;

#endif
