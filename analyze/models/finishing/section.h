/* The underside of a leaning cutter, cut by the upright plane that runs along the feed through its lowest
 * point. A stylus that follows the bottom of a pass reads this section, once for each tooth. */
#ifndef MILL_ANALYZE_MODELS_FINISHING_SECTION_H
#define MILL_ANALYZE_MODELS_FINISHING_SECTION_H

#include "analyze/models/finishing/outline.h"

/* Its height at a distance ahead of the lowest point. Infinite where the tool does not reach. */
double mill_section_height_mm(const struct mill_posture *posture, double ahead_mm);

#endif
