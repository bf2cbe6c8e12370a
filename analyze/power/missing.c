#include "analyze/power/missing.h"

#include <math.h>

#include "base/error.h"

/* No machine tool takes a gigawatt, in any unit. SCPI writes 9.9E+37 for over range. */
#define IMPOSSIBLE 1e9

/* Minus one, rows of nines, and the ends of a 16-bit register. */
static const double marks[] = { 0,   -1,    -99,  -99.9, -999,   -999.9, -999.99, -9999, -99999, -999999,
                                999, 999.9, 9999, 99999, 999999, -32768, -32767,  32767, 65535 };

bool mill_may_mark_missing(double value)
{
    for (size_t i = 0; i < MILL_COUNT(marks); i++) {
        if (fabs(value - marks[i]) <= 1e-7 * fabs(marks[i]))
            return true;
    }
    return fabs(value) >= IMPOSSIBLE;
}

/* A true reading may have the value of a mark, but the power does not jump there and back. */
bool mill_marks_missing(double value, size_t count, double before, double after)
{
    if (fabs(value) >= IMPOSSIBLE)
        return true;
    double low = fmin(before, after);
    double high = fmax(before, after);
    if (value < 0)
        return low >= 0 || value < 10 * low;
    if (value > 0)
        return count <= MILL_ZERO_MARKS_MAX ? value > 2 * high : value > 10 * high;
    return count <= MILL_ZERO_MARKS_MAX && high - low < fmin(fabs(low), fabs(high));
}
