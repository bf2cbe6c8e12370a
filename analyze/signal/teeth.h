/* What a mean revolution says about the cutter's teeth. */
#ifndef MILL_ANALYZE_SIGNAL_TEETH_H
#define MILL_ANALYZE_SIGNAL_TEETH_H

#include "analyze/signal/revolution.h"

/* The number of teeth that the force shows if it plainly contradicts `flutes`, else 0. Uneven teeth, ringing
 * and a force with no ripple contradict nothing. */
size_t mill_teeth_contradiction(const struct mill_revolution *revolution, size_t flutes);

/* The largest minus the smallest of the teeth's peak resultants, in percent of their mean. NaN for
 * one tooth. */
double mill_teeth_imbalance_percent(const struct mill_revolution *revolution, size_t flutes);

/* The resultant in one tooth's part of the turn. Where teeth cut at once, their loads blend. */
struct mill_tooth_load {
    double peak_n, share_percent;
};
struct mill_tooth_load mill_tooth_load(const struct mill_revolution *revolution, size_t flutes, size_t tooth);

#endif
