/* The host's clocks and threads. */
#ifndef MILL_BASE_CLOCK_H
#define MILL_BASE_CLOCK_H

#include <pthread.h>

#include "base/error.h"

enum { MILL_TIME_TEXT_MAX = 40 };

/* Seconds on a clock that never jumps. */
double mill_clock_s(void);
void mill_sleep_s(double seconds);

/* Starts a thread that takes no signals, so that they reach the one that can stop a recording. */
MILL_CHECKED enum mill_status mill_thread_start(pthread_t *thread, void *(*run)(void *), void *context,
                                                struct mill_error *err);

/* The calendar time at a reading of mill_clock_s, in UTC, as in 2026-03-01T09:30:00.250Z. */
void mill_clock_to_utc(double clock_s, char out[MILL_TIME_TEXT_MAX]);

#endif
