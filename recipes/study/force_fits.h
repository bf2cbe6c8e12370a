/* Step 3 of a test: the fits of cutting coefficients, and which tests feed them.
 *
 * A test with role = validate never feeds it. One with no role does, unless the sheet gives it coefficients:
 * then those are what the user wants judged. */
#ifndef MILL_RECIPES_STUDY_FORCE_FITS_H
#define MILL_RECIPES_STUDY_FORCE_FITS_H

#include "recipes/study/study.h"

/* Fills study->cutting, or leaves it empty if no test calibrates. A material that cannot be fitted is marked
 * as failed. */
MILL_CHECKED enum mill_status mill_study_fit_materials(struct mill_study *study, struct mill_error *err);

#endif
