/* What each calibration test does to a fit, and how well each way of fitting predicts a test that it has not
 * seen. */
#ifndef MILL_CALIBRATE_CUTTING_EVIDENCE_H
#define MILL_CALIBRATE_CUTTING_EVIDENCE_H

#include "calibrate/means/mean_fit.h"
#include "formats/json/result.h"

/* Adds `influence[]`, and warns of an outlier. */
MILL_CHECKED enum mill_status mill_influence_put(json_t *out, struct mill_cutting_tests tests,
                                                 const struct mill_fit *fit, struct mill_notes *notes,
                                                 struct mill_error *err);

/* Appends a row for each method and model that the tests allow. `fit` is only where the descents start. */
MILL_CHECKED enum mill_status mill_cross_validate(json_t *rows, struct mill_cutting_tests tests,
                                                  const struct mill_fit *fit, struct mill_error *err);

#endif
