#include "analyze/models/response.h"

#include <math.h>

#include "analyze/signal/fft.h"

#define FLOOR 0.01

double complex mill_mode_gain(struct mill_mode mode, double frequency_hz)
{
    if (!(mode.frequency_hz > 0 && frequency_hz > 0))
        return 1;
    double ratio = frequency_hz / mode.frequency_hz;
    double complex stiffness = 1 - ratio * ratio + 2 * I * mode.damping * ratio;
    return conj(stiffness) / mill_power(stiffness);
}

bool mill_cut_rings(const struct mill_cut *cut)
{
    return cut->mode[0].frequency_hz + cut->mode[1].frequency_hz + cut->mode[2].frequency_hz > 0;
}

void mill_revolution_ring(struct mill_revolution *revolution, const struct mill_cut *cut)
{
    for (size_t axis = 0; axis < revolution->axes && mill_cut_rings(cut); axis++) {
        double complex c[MILL_HARMONICS];
        mill_fft_turn_forward(revolution->force_n[axis], c);
        for (size_t k = 1; k < MILL_HARMONICS; k++)
            c[k] *= mill_mode_gain(cut->mode[axis], (double)k * cut->rpm / 60);
        mill_fft_turn_back(c, revolution->force_n[axis]);
    }
}

double complex mill_response_inverse(const struct mill_axis_response *response, double frequency_hz)
{
    double place = frequency_hz / response->step_hz;
    if (place == 0)
        return 1;
    if (!(place < (double)response->points - 1))
        return 0;
    size_t below = (size_t)place;
    double share = place - (double)below;
    double complex gain = (1 - share) * response->gain[below] + share * response->gain[below + 1];
    double coherence = (1 - share) * response->coherence[below] + share * response->coherence[below + 1];
    return coherence * conj(gain) / fmax(mill_power(gain), (mill_power(gain) + FLOOR) / (1 + FLOOR));
}

double mill_response_reach_hz(const struct mill_axis_response *response)
{
    size_t point = 1;
    while (point < response->points &&
           cabs(response->gain[point] * mill_response_inverse(response, (double)point * response->step_hz)) >=
               0.5)
        point++;
    return (double)(point - 1) * response->step_hz;
}
