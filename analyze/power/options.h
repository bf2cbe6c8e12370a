/* All that the reduction of a power log is told. */
#ifndef MILL_ANALYZE_POWER_OPTIONS_H
#define MILL_ANALYZE_POWER_OPTIONS_H

#include "analyze/cuts/choice.h"

/* A number that is not given is NaN. */
struct mill_power_options {
    const char *channel; /* "" to look for it */
    const char *unit;    /* of a channel that names none; NULL if not given */
    double watts_per_unit, rated_w;

    struct mill_cut_choice choice;
    double idle_w;       /* a rough one, which only helps to tell idling from standing */
    bool has_cycles;     /* plunges or trochoidal cycles, which are neither ripple nor spikes */
    bool expects_no_cut; /* it is a test of idle power */
};

#endif
