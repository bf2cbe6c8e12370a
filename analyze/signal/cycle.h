/* Force over one trochoidal cycle, measured or predicted, with each revolution reduced to its mean and its
 * peak. */
#ifndef MILL_ANALYZE_SIGNAL_CYCLE_H
#define MILL_ANALYZE_SIGNAL_CYCLE_H

#include "analyze/signal/revolution.h"

enum { MILL_CYCLE_POINTS_MAX = 160 };

struct mill_cycle_point {
    double time_s, mean_n[MILL_AXES], peak_n, rms_n;
};

/* Start from { 0 }, which also stands for no cycle. */
struct mill_cycle {
    size_t count;
    struct mill_cycle_point points[MILL_CYCLE_POINTS_MAX];
    double period_s;
    double centre_s; /* of the load in time; a measurement and its prediction are lined up by it */
    double peak_s;
    struct mill_force_summary summary;
};

/* Revolutions come in order, at equal steps of `width_s`. True if this one has the largest resultant
 * so far. */
bool mill_cycle_add(struct mill_cycle *cycle, double time_s, double width_s,
                    const struct mill_revolution *revolution);

/* The RMS difference of the peaks over the RMS of the measured ones. */
double mill_cycle_nrms_percent(const struct mill_cycle *measured, const struct mill_cycle *predicted);

#endif
