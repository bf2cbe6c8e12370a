#include "acquire/clock.h"

#include <math.h>
#include <time.h>

#include "formats/text.h"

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
    nanosleep(&pause, NULL);
}

void mill_clock_to_utc(double clock_s, char out[MILL_TIME_TEXT_MAX])
{
    double unix_s = read_clock(CLOCK_REALTIME) - (mill_clock_s() - clock_s);
    time_t whole = (time_t)unix_s;
    struct tm parts = { 0 };
    gmtime_r(&whole, &parts);
    char date[MILL_TIME_TEXT_MAX] = "";
    strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%S", &parts);
    mill_format(out, MILL_TIME_TEXT_MAX, "%s.%03dZ", date, (int)(1000 * (unix_s - floor(unix_s))));
}
