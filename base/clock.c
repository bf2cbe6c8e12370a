#include "base/clock.h"

#include <math.h>

#include "base/text.h"

void mill_clock_to_utc(double clock_s, char out[MILL_TIME_TEXT_MAX])
{
    double unix_s = mill_unix_time_s() - (mill_clock_s() - clock_s);
    char date[MILL_TIME_TEXT_MAX] = "";
    mill_unix_time_format(unix_s, "%Y-%m-%dT%H:%M:%S", date, sizeof date);
    mill_format(out, MILL_TIME_TEXT_MAX, "%s.%03dZ", date, (int)(1000 * (unix_s - floor(unix_s))));
}
