/* The height, slope and element parameters of ISO 4287 and ISO 21920-2. Heights count from the mean line as
 * they are, and gaps are left out. */
#ifndef MILL_ANALYZE_SURFACE_PARAMETERS_H
#define MILL_ANALYZE_SURFACE_PARAMETERS_H

#include <stdbool.h>

#include "analyze/surface/filter.h"
#include "analyze/surface/options.h"

/* The evaluation length, in points, and the equal sections in it. */
struct mill_evaluation {
    size_t first, count, sections;
};

/* Ra, Pa and Wa are all MILL_SUFFIX_A, and so on. */
enum mill_suffix {
    MILL_SUFFIX_A,
    MILL_SUFFIX_Q,
    MILL_SUFFIX_SK,
    MILL_SUFFIX_KU,
    MILL_SUFFIX_DQ,
    MILL_SUFFIX_P,
    MILL_SUFFIX_V,
    MILL_SUFFIX_Z,
    MILL_SUFFIX_SM,
    MILL_SUFFIX_C,
    MILL_SUFFIX_T,
    MILL_SUFFIX_Z1MAX, /* From here on they are for roughness only. */
    MILL_SUFFIX_PT,    /* From here on they are those of ISO 21920. */
    MILL_SUFFIX_VT,
    MILL_SUFFIX_ZX,
    MILL_SUFFIXES
};

/* Start from { 0 }, which holds none. */
struct mill_profile_parameters {
    enum mill_suffix count; /* The first so many are there. */
    double of[MILL_SUFFIXES];
};

struct mill_profile_parameters mill_profile_parameters_of(struct mill_heights heights,
                                                          struct mill_evaluation evaluation,
                                                          bool is_roughness,
                                                          enum mill_surface_standard standard);

/* NaN if it is not there. */
double mill_profile_parameter(const struct mill_profile_parameters *parameters, enum mill_suffix suffix);

/* The mean range of equal sections, which Dektak calls RzDin. */
double mill_mean_range_um(struct mill_heights heights, size_t sections);

#endif
