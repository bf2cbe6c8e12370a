#include "acquire/drivers/pacer.h"

#include <math.h>

#include "base/clock.h"

#define BLOCK_S 0.01

enum mill_device_kind mill_pacer_kind(const struct mill_device *device)
{
    return mill_has(&device->settings, MILL_KEY_FAST) ? MILL_INSTANT : MILL_CLOCKED;
}

static double frames_due(const struct mill_pacer *pacer, const struct mill_device *device)
{
    return floor((mill_clock_s() - pacer->started_s) * device->rate_hz) - (double)pacer->done;
}

size_t mill_pacer_next(struct mill_pacer *pacer, const struct mill_device *device, size_t capacity)
{
    double due = fmin((double)capacity, (double)(pacer->total - pacer->done));
    if (device->kind != MILL_INSTANT) {
        if (pacer->started_s == 0)
            pacer->started_s = mill_clock_s();
        if (frames_due(pacer, device) < (double)capacity)
            mill_sleep_s(BLOCK_S);
        due = fmin(due, frames_due(pacer, device));
    }
    pacer->done += (uint64_t)due;
    return (size_t)due;
}
