#include "tests/analyze/loops.h"

#include "tests/support/support.h"

/* A cycle is six equal parts: four quarters of the loop, with a straight after the first and the third. */
struct spot loop_at(const struct loop *loop, double cycles)
{
    double part = 6 * (cycles - floor(cycles));
    double forward = fmin(1, fmax(0, part - 1));
    double back = fmin(1, fmax(0, part - 4));
    double angle = (part - forward - back - 1) * M_PI / 2;
    double half_mm = (loop->slot_mm - loop->diameter_mm) / 2;
    double stepped = loop->is_circular ? forward : angle / (2 * M_PI);
    return (struct spot){ loop->aspect * half_mm * sin(angle) + loop->linear_mm * (forward - back) +
                              loop->step_mm * (floor(cycles) + stepped),
                          (loop->is_up ? 1 : -1) * half_mm * cos(angle) };
}

struct loop random_loop(int trial)
{
    double diameter_mm = random_between(6, 20);
    double step_mm = diameter_mm * random_between(0.06, 0.3);
    return (struct loop){ diameter_mm,
                          diameter_mm * random_between(1.4, 2.8),
                          step_mm,
                          random_between(0.5, 1.3),
                          trial % 3 ? 0 : step_mm * random_between(0, 0.6),
                          trial % 2,
                          trial % 4 == 3 };
}

const char *loop_flags(const struct loop *loop)
{
    return text_of("--diameter %.12g --slot-width %.12g --step %.12g --aspect %.12g --linear %.12g "
                   "--direction %s --path %s",
                   loop->diameter_mm, loop->slot_mm, loop->step_mm, loop->aspect, loop->linear_mm,
                   loop->is_up ? "up" : "down", loop->is_circular ? "circular" : "trochoid");
}
