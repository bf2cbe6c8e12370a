/* Paces a source that makes or reads its own frames: to real time, or not at all with `fast`. */
#ifndef MILL_ACQUIRE_DRIVERS_PACER_H
#define MILL_ACQUIRE_DRIVERS_PACER_H

#include "acquire/driver.h"

struct mill_pacer {
    double started_s;
    uint64_t done, total;
};

enum mill_device_kind mill_pacer_kind(const struct mill_device *device);

/* How many frames are due, up to `capacity`, after a short wait if few are. They then count as done. */
size_t mill_pacer_next(struct mill_pacer *pacer, const struct mill_device *device, size_t capacity);

#endif
