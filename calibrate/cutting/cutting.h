/* The whole calibration of one material: the fit, its runout, and the checks on both. */
#ifndef MILL_CALIBRATE_CUTTING_CUTTING_H
#define MILL_CALIBRATE_CUTTING_CUTTING_H

#include "calibrate/means/mean_fit.h"
#include "formats/json/result.h"

/* Fills in `calibration`, which starts as unknown, and adds the result's keys to `out`, in the layout of a
 * saved calibration's material. Refuses, saying which test to add, if the tests cannot tell the coefficients
 * apart. */
MILL_CHECKED enum mill_status mill_calibrate_cutting(struct mill_cutting_tests tests, bool cross_validates,
                                                     struct mill_calibration *calibration, json_t *out,
                                                     struct mill_notes *notes, struct mill_error *err);

#endif
