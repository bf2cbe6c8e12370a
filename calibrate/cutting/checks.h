/* Reasons to distrust a calibration of cutting. */
#ifndef MILL_CALIBRATE_CUTTING_CHECKS_H
#define MILL_CALIBRATE_CUTTING_CHECKS_H

#include "calibrate/means/mean_fit.h"

/* Refuses, saying which test to add, if the tests cannot tell the coefficients apart. */
MILL_CHECKED enum mill_status mill_check_conditioning(struct mill_cutting_tests tests,
                                                      const struct mill_fit *fit, struct mill_notes *notes,
                                                      struct mill_error *err);
void mill_warn_of_moves(const struct mill_fit *plain, const struct mill_fit *fit, struct mill_notes *notes);

/* False if the coefficients are no use at all. */
bool mill_check_fit(struct mill_cutting_tests tests, const struct mill_fit *fit, struct mill_notes *notes);

#endif
