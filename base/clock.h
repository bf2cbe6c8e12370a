/* Time stamps. */
#ifndef MILL_BASE_CLOCK_H
#define MILL_BASE_CLOCK_H

#include "base/os/clock.h"

enum { MILL_TIME_TEXT_MAX = 40 };

/* The calendar time at a reading of mill_clock_s, in UTC, as in 2026-03-01T09:30:00.250Z. */
void mill_clock_to_utc(double clock_s, char out[MILL_TIME_TEXT_MAX]);

#endif
