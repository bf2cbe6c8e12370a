/* The steady part of a cut: the longest stretch at the level where the force spends most of its time. */
#ifndef MILL_ANALYZE_SIGNAL_STEADY_H
#define MILL_ANALYZE_SIGNAL_STEADY_H

#include "analyze/signal/levels.h"

/* The levels should have their zero taken off. Never empty. */
struct mill_steps mill_steady_find(const struct mill_levels *levels, struct mill_steps cut);

#endif
