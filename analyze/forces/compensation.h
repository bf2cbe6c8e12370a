/* Takes the dynamometer's measured response out of a cut. */
#ifndef MILL_ANALYZE_FORCES_COMPENSATION_H
#define MILL_ANALYZE_FORCES_COMPENSATION_H

#include "analyze/forces/axes.h"
#include "analyze/forces/measured_cut.h"

/* An axis that the response has no taps for stays as it is. The cut's notes say what could not be done. */
void mill_measured_cut_compensate(struct mill_measured_cut *cut, const struct mill_response *response,
                                  const struct mill_axes *axes);

#endif
