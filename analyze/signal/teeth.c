#include "analyze/signal/teeth.h"

#include <math.h>

/* Ripple under this share of the force is too little to count teeth by. */
#define RIPPLE_MIN 0.1
enum { TEETH_MAX = 60 };

/* High harmonics count less, since ringing inflates them. */
static double strength(const struct mill_harmonics *harmonics, size_t k)
{
    return sqrt(mill_harmonic_power(harmonics, k) / (double)k);
}

size_t mill_teeth_contradiction(const struct mill_revolution *revolution, size_t flutes)
{
    struct mill_harmonics harmonics;
    mill_revolution_harmonics(revolution, &harmonics);
    size_t strongest = 2;
    for (size_t k = 3; k <= TEETH_MAX; k++) {
        if (strength(&harmonics, k) > strength(&harmonics, strongest))
            strongest = k;
    }
    double top = strength(&harmonics, strongest);
    double once = strength(&harmonics, 1);
    if (2 * mill_harmonic_power(&harmonics, strongest) <
        RIPPLE_MIN * RIPPLE_MIN * mill_harmonics_mean_square(&harmonics))
        return 0;

    /* Runout alone can make a harmonic strong, but then its neighbours are too, and the first is stronger. */
    double neighbours =
        fmax(strongest > 2 ? strength(&harmonics, strongest - 1) : 0, strength(&harmonics, strongest + 1));
    bool is_tooth_line = top > 0.4 * once && top > 2 * neighbours;
    if (strongest == flutes || !is_tooth_line)
        return 0;
    /* Ringing can lift a high multiple of the tooth line over it, but hardly the first. */
    bool own_line_missing = strength(&harmonics, flutes) < top / (strongest == 2 * flutes ? 1.5 : 4);
    bool off_the_teeth = strongest % flutes != 0 && once < top;
    return own_line_missing || off_the_teeth ? strongest : 0;
}

/* Each tooth's part of the turn starts where the teeth together bear least. */
static size_t find_start(const struct mill_revolution *revolution, size_t flutes)
{
    size_t start = 0;
    double least_n = INFINITY;
    for (size_t angle = 0; angle < MILL_ANGLES / flutes; angle++) {
        double sum_n = 0;
        for (size_t tooth = 0; tooth < flutes; tooth++)
            sum_n += mill_revolution_resultant_n(revolution, angle + tooth * MILL_ANGLES / flutes);
        if (sum_n < least_n) {
            least_n = sum_n;
            start = angle;
        }
    }
    return start;
}

struct mill_tooth_load mill_tooth_load(const struct mill_revolution *revolution, size_t flutes, size_t tooth)
{
    size_t start = find_start(revolution, flutes);
    struct mill_tooth_load load = { 0 };
    double all_n = 0;
    for (size_t angle = 0; angle < MILL_ANGLES; angle++) {
        double resultant_n = mill_revolution_resultant_n(revolution, (start + angle) % MILL_ANGLES);
        bool is_own = angle >= tooth * MILL_ANGLES / flutes && angle < (tooth + 1) * MILL_ANGLES / flutes;
        all_n += resultant_n;
        load.share_percent += is_own ? 100 * resultant_n : 0;
        load.peak_n = is_own ? fmax(load.peak_n, resultant_n) : load.peak_n;
    }
    load.share_percent /= all_n;
    return load;
}

double mill_teeth_imbalance_percent(const struct mill_revolution *revolution, size_t flutes)
{
    double highest_n = 0;
    double lowest_n = INFINITY;
    double sum_n = 0;
    for (size_t tooth = 0; tooth < flutes; tooth++) {
        double peak_n = mill_tooth_load(revolution, flutes, tooth).peak_n;
        highest_n = fmax(highest_n, peak_n);
        lowest_n = fmin(lowest_n, peak_n);
        sum_n += peak_n;
    }
    return flutes < 2 ? NAN : 100 * (highest_n - lowest_n) * (double)flutes / sum_n;
}
