#include "base/os/clock.h"

#include <errno.h>
#include <math.h>
#include <time.h>
#include <unistd.h>

static double read_clock(clockid_t clock)
{
    struct timespec now = { 0 };
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double mill_clock_s(void)
{
    return read_clock(CLOCK_MONOTONIC);
}

void mill_sleep_s(double seconds)
{
    if (!(seconds > 0))
        return;
    struct timespec pause = { (time_t)seconds, (long)(1e9 * (seconds - floor(seconds))) };
    TEMP_FAILURE_RETRY(nanosleep(&pause, &pause));
}

double mill_unix_time_s(void)
{
    return read_clock(CLOCK_REALTIME);
}

double mill_date_to_unix_s(int year, int month, int day)
{
    struct tm parts = { .tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day };
    return (double)timegm(&parts);
}

bool mill_unix_time_format(double unix_s, const char *format, char *out, size_t size)
{
    time_t whole = (time_t)unix_s;
    struct tm parts;
    return gmtime_r(&whole, &parts) && strftime(out, size, format, &parts) > 0;
}
