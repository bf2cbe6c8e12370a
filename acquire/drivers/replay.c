/* Plays any recording as if it came from a device. */
#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "acquire/drivers/pacer.h"
#include "formats/data/selection.h"
#include "formats/recording/open.h"

enum { BLOCK_FRAMES_MAX = 1024 };

struct replay {
    struct mill_recording *recording;
    struct mill_selection selection;
    struct mill_pacer pacer;
    double read[BLOCK_FRAMES_MAX * MILL_DEVICE_CHANNELS_MAX];
    float block[BLOCK_FRAMES_MAX * MILL_DEVICE_CHANNELS_MAX];
};

static enum mill_status open_replay(struct mill_device *device, struct mill_error *err)
{
    struct replay *replay = calloc(1, sizeof *replay);
    if (!replay)
        return MILL_FAIL_MEMORY(err);
    device->state = replay;
    MILL_TRY(mill_recording_open(device->target, mill_number_of(&device->settings, MILL_KEY_RATE),
                                 &replay->recording, device->notes, err));
    MILL_TRY(mill_recording_require_rate(replay->recording, err));
    MILL_TRY(mill_selection_parse(replay->recording, mill_text_of(&device->settings, MILL_KEY_CHANNELS),
                                  &replay->selection, err));
    if (replay->selection.count > MILL_DEVICE_CHANNELS_MAX)
        return MILL_FAIL(err, MILL_EDATA, "it has more than %d channels; choose some with channels",
                         MILL_DEVICE_CHANNELS_MAX);
    for (size_t i = 0; i < replay->selection.count; i++) {
        const struct mill_channel *channel = mill_selection_channel(&replay->selection, i);
        mill_device_add_channel(device, channel->name, channel->unit, i + 1);
    }
    if (mill_has(&device->settings, MILL_KEY_SHEET))
        mill_note(
            device->notes, MILL_NOTE_SIMULATED,
            "a replay starts again for each test, so all of them get the same cut; use it for practice only");
    replay->pacer.total = replay->recording->frames;
    device->kind = mill_pacer_kind(device);
    device->rate_hz = replay->recording->rate_hz;
    device->simulated = replay->recording->simulated;
    json_object_update(device->conditions, mill_get(replay->recording->metadata, "conditions"));
    return MILL_OK;
}

static enum mill_status poll_replay(struct mill_device *device, bool *ended, struct mill_error *err)
{
    struct replay *replay = device->state;
    uint64_t first = replay->pacer.done;
    size_t count = mill_pacer_next(&replay->pacer, device, BLOCK_FRAMES_MAX);
    MILL_TRY(mill_selection_read(&replay->selection, first, count, replay->read, err));
    for (size_t i = 0; i < count * device->channel_count; i++)
        replay->block[i] = fabs(replay->read[i]) <= FLT_MAX ? (float)replay->read[i] : NAN;
    mill_device_deliver(device, replay->block, count);
    *ended = replay->pacer.done == replay->pacer.total;
    return MILL_OK;
}

static void close_replay(struct mill_device *device)
{
    struct replay *replay = device->state;
    mill_recording_close(replay->recording);
    free(replay);
}

const struct mill_driver mill_driver_replay = {
    .name = "replay",
    .form = "replay:FILE",
    .summary = "A recording, played again",
    .needs_target = true,
    .target_is_file = true,
    .open = open_replay,
    .poll = poll_replay,
    .close = close_replay,
};
