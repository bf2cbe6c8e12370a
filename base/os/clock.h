/* The host's clocks, and the calendar in UTC. */
#ifndef MILL_BASE_OS_CLOCK_H
#define MILL_BASE_OS_CLOCK_H

#include <stdbool.h>
#include <stddef.h>

/* Seconds on a clock that never jumps. */
double mill_clock_s(void);
void mill_sleep_s(double seconds);

/* Seconds since 1970. */
double mill_unix_time_s(void);

/* Of midnight on a date. The month and the day count from 1. */
double mill_date_to_unix_s(int year, int month, int day);

/* Writes a time by a format of strftime. False if it lies beyond the calendar. */
bool mill_unix_time_format(double unix_s, const char *format, char *out, size_t size);

#endif
