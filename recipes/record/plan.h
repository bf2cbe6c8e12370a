/* From the keys of a cut to the recorder's plan. */
#ifndef MILL_RECIPES_RECORD_PLAN_H
#define MILL_RECIPES_RECORD_PLAN_H

#include "acquire/plan.h"

/* It borrows `flags`. */
struct mill_recording_plan mill_recording_plan_of(const struct mill_conditions *flags);

#endif
