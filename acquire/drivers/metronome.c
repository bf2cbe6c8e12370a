/* Gives a recording of meters alone its time base. Its one channel is never recorded. */
#include <stdlib.h>

#include "acquire/drivers/pacer.h"

enum { BLOCK_FRAMES_MAX = 4096 };

static enum mill_status open_metronome(struct mill_device *device, struct mill_error *err)
{
    struct mill_pacer *pacer = calloc(1, sizeof *pacer);
    if (!pacer)
        return MILL_FAIL_MEMORY(err);
    pacer->total = UINT64_MAX;
    device->state = pacer;
    mill_device_add_channel(device, "beat", "", 1);
    return MILL_OK;
}

static enum mill_status poll_metronome(struct mill_device *device, bool *ended, struct mill_error *err)
{
    static const float beats[BLOCK_FRAMES_MAX];
    (void)err;
    *ended = false;
    mill_device_deliver(device, beats, mill_pacer_next(device->state, device, BLOCK_FRAMES_MAX));
    return MILL_OK;
}

static void close_metronome(struct mill_device *device)
{
    free(device->state);
}

const struct mill_driver mill_driver_metronome = {
    .name = "host clock",
    .open = open_metronome,
    .poll = poll_metronome,
    .close = close_metronome,
};
