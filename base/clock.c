#include "base/clock.h"

#include <errno.h>
#include <math.h>
#include <signal.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "base/text.h"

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

enum mill_status mill_thread_start(pthread_t *thread, void *(*run)(void *), void *context,
                                   struct mill_error *err)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    int code = pthread_create(thread, NULL, run, context);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return code == 0 ? MILL_OK
                     : MILL_FAIL(err, MILL_ENOMEM, "cannot start a thread: %s; close other programs",
                                 strerror(code));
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
