#include "acquire/recorder.h"

#include "acquire/clock.h"
#include "formats/recording/wav.h"

struct take {
    struct mill_wav_writer *writer;
    enum mill_status status;
    struct mill_error *err;
};

static void write_frames(void *context, const float *frames, size_t count)
{
    struct take *take = context;
    if (take->status == MILL_OK)
        take->status = mill_wav_write(take->writer, frames, count, take->err);
}

static enum mill_status create_file(const struct mill_device *device, const char *path,
                                    struct mill_wav_writer **writer, struct mill_error *err)
{
    char start_time[MILL_TIME_TEXT_MAX];
    mill_clock_to_utc(mill_clock_s(), start_time);
    json_t *metadata =
        mill_wav_metadata(device->rate_hz, device->channels, device->channel_count, device->simulated);
    mill_put_text(metadata, "start_time", start_time);
    json_array_append(mill_put_array(metadata, "devices"), device->description);
    json_object_set(metadata, "conditions", device->conditions);
    enum mill_status status = mill_wav_create(path, metadata, writer, err);
    json_decref(metadata);
    return status;
}

enum mill_status mill_record(struct mill_device *device, const char *path, const volatile sig_atomic_t *stop,
                             json_t *result, struct mill_error *err)
{
    struct take take = { .err = err };
    MILL_TRY(create_file(device, path, &take.writer, err));
    struct mill_sink sink = { write_frames, &take };
    enum mill_status status = device->driver->start(device, err);
    for (bool ended = false; status == MILL_OK && take.status == MILL_OK && !ended && !*stop;)
        status = device->driver->poll(device, &sink, &ended, err);
    mill_put_text(result, "file", path);
    mill_put_flag(result, "simulated", device->simulated);
    mill_put_number(result, "rate_hz", device->rate_hz);
    mill_put_count(result, "samples", mill_wav_frames(take.writer));
    mill_put_number(result, "duration_s", (double)mill_wav_frames(take.writer) / device->rate_hz);
    mill_wav_close(take.writer);
    return status != MILL_OK ? status : take.status;
}
