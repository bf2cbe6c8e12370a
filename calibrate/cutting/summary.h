/* From a fit and its tests to the calibration that predictions use. */
#ifndef MILL_CALIBRATE_CUTTING_SUMMARY_H
#define MILL_CALIBRATE_CUTTING_SUMMARY_H

#include "calibrate/means/mean_fit.h"

/* `calibration` starts as mill_calibration_unknown gives it. This sets all but the verdict on the fit. */
void mill_fit_summarize(struct mill_cutting_tests tests, const struct mill_fit *fit,
                        struct mill_calibration *calibration);

#endif
