#include "analyze/forces/compensation.h"

#include <math.h>

#include "analyze/models/response.h"
#include "analyze/signal/fft.h"
#include "analyze/signal/teeth.h"

/* An RMS force, as a share of the peak. */
#define LOSS_TO_WARN 0.01

/* What the inverse cannot restore is lost to the measurement, and a prediction still has it. */
static void check_reach(struct mill_measured_cut *cut, double reach_hz)
{
    struct mill_harmonics harmonics;
    mill_revolution_harmonics(&cut->revolution, &harmonics);
    double beyond_n2 = 0;
    for (size_t order = mill_highest_harmonic(reach_hz, cut->speed.rpm) + 1; order < MILL_HARMONICS; order++)
        beyond_n2 += 2 * mill_harmonic_power(&harmonics, order);
    if (sqrt(beyond_n2) > LOSS_TO_WARN * cut->summary.max_resultant_n)
        mill_note(&cut->notes, MILL_NOTE_BANDWIDTH_TOO_LOW,
                  "the response holds only up to %.0f Hz, and the cut's force reaches higher, so its peak "
                  "reads low; set bandwidth to %.0f, or tap with a harder tip",
                  reach_hz, 10 * floor(0.08 * reach_hz));
}

static void compensate_axis(struct mill_measured_cut *cut, size_t axis,
                            const struct mill_axis_response *response)
{
    double complex c[MILL_HARMONICS];
    mill_fft_turn_forward(cut->revolution.force_n[axis], c);
    for (size_t order = 1; order < MILL_HARMONICS; order++) {
        double complex inverse = mill_response_inverse(response, (double)order * cut->speed.rpm / 60);
        c[order] *= inverse;
        for (size_t block = 0; block < cut->blocks.count && order < MILL_ORDERS; block++)
            cut->blocks.c[block][axis][order] *= (float complex)inverse;
    }
    mill_fft_turn_back(c, cut->revolution.force_n[axis]);
}

void mill_measured_cut_compensate(struct mill_measured_cut *cut, const struct mill_response *response,
                                  const struct mill_axes *axes)
{
    if (isnan(cut->speed.rpm) || cut->cycle.count > 0) {
        mill_note(&cut->notes, MILL_NOTE_NOT_COMPENSATED,
                  "only a steady revolution can be compensated, so dynamometer is not used; set bandwidth");
        return;
    }
    const struct mill_axis_response *of_axis[MILL_AXES] = { NULL };
    double reach_hz = INFINITY;
    for (size_t axis = 0; axis < axes->count; axis++) {
        of_axis[axis] = mill_response_of(response, axes->name[axis]);
        if (of_axis[axis])
            reach_hz = fmin(reach_hz, mill_response_reach_hz(of_axis[axis]));
        else
            mill_note(&cut->notes, MILL_NOTE_NOT_COMPENSATED,
                      "the response has no taps for channel %s, so that is not compensated",
                      axes->name[axis]);
    }
    check_reach(cut, reach_hz);
    for (size_t axis = 0; axis < axes->count; axis++) {
        if (of_axis[axis])
            compensate_axis(cut, axis, of_axis[axis]);
    }
    mill_revolution_summarize(&cut->revolution, &cut->summary);
    cut->imbalance_percent = mill_teeth_imbalance_percent(&cut->revolution, cut->health.flutes);
}
