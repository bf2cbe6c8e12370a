/* Kistler LabAmp 5165A and 5167A: settings and commands over REST, samples over a TCP stream. */
#include <errno.h>
#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "acquire/drivers/labamp/setup.h"
#include "base/clock.h"
#include "base/context.h"
#include "base/os/streams.h"
#include "base/os/threads.h"

#define STATUS_EVERY_S 0.1
/* For each step of leaving, so that a dead device holds nobody up for long. */
#define LEAVE_S 1.5
enum { WAIT_MS = 100, READ_BYTES = 1 << 17, CLIENT_ID_MAX = 64 };

struct labamp {
    struct mill_rest rest, status_rest;
    struct mill_labamp_model model;
    char client_id[CLIENT_ID_MAX]; /* "" unless registered */
    json_t *stream_id;             /* NULL unless open */
    int socket;
    bool is_enabled, is_measuring, is_broken, is_watched;
    struct mill_thread watcher;
    atomic_bool leaving;
    struct mill_labamp_stream stream;
};

static enum mill_status open_labamp(struct mill_device *device, struct mill_error *err)
{
    struct labamp *amp = calloc(1, sizeof *amp);
    if (!amp)
        return MILL_FAIL_MEMORY(err);
    device->state = amp;
    amp->socket = -1;
    MILL_TRY(mill_rest_open(&amp->rest, device->target, mill_device_timeout_s(device), err));
    MILL_TRY(mill_rest_open(&amp->status_rest, device->target, LEAVE_S, err));
    MILL_TRY(mill_labamp_identify(&amp->rest, device, &amp->model, err));
    amp->is_enabled = true;
    return mill_labamp_configure(&amp->rest, device, amp->model, &amp->stream, err);
}

/* To the address that answered the calls, so that no name is looked up twice. */
static enum mill_status connect_stream(struct labamp *amp, double port, double timeout_s,
                                       struct mill_error *err)
{
    char *address = NULL;
    curl_easy_getinfo(amp->rest.curl, CURLINFO_PRIMARY_IP, &address);
    if (!(port >= 1 && port <= UINT16_MAX))
        return MILL_FAIL(err, MILL_EDATA, "it named no port for its stream; restart the amplifier");
    amp->socket = mill_stream_connect(address, (unsigned)port, timeout_s);
    amp->is_broken = amp->socket < 0;
    if (amp->is_broken)
        return MILL_FAIL(err, MILL_EIO, "cannot reach its stream on port %.0f: %s; check the firewall", port,
                         strerror(errno));
    return MILL_OK;
}

static enum mill_status open_stream(struct labamp *amp, double timeout_s, struct mill_error *err)
{
    MILL_TRY(mill_rest_post(&amp->rest, "/api/daq/stream/register", NULL, err));
    mill_format(amp->client_id, sizeof amp->client_id, "%s", mill_get_text(amp->rest.reply, "clientId"));
    MILL_TRY(mill_rest_post(
        &amp->rest, "/api/daq/stream/open",
        json_pack("{s:s, s:[o]}", "clientId", amp->client_id, "measurements", mill_labamp_measurement()),
        err));
    amp->stream_id = json_incref(mill_get(amp->rest.reply, "streamId"));
    return connect_stream(amp, mill_get_number(amp->rest.reply, "port"), timeout_s, err);
}

static enum mill_status set_mode(struct labamp *amp, const char *mode, struct mill_error *err)
{
    return mill_rest_post(&amp->rest, "/api/$/operationMode/set", json_pack("{s:s}", "mode", mode), err);
}

static enum mill_status reset_and_measure(struct labamp *amp, const struct mill_device *device,
                                          struct mill_error *err)
{
    if (strcmp(mill_rest_parameter(&amp->rest, "/deviceSetup/remoteControl"), "1") == 0) {
        mill_note(device->notes, MILL_NOTE_DEVICE_NOT_RESET,
                  "the LabAmp is under remote control, so it was not reset");
    } else {
        MILL_TRY(set_mode(amp, "RESET", err));
        mill_sleep_s(mill_number_of(&device->settings, MILL_KEY_RESET_TIME));
        MILL_TRY(set_mode(amp, "MEASURE", err));
    }
    MILL_TRY(mill_rest_post(&amp->rest, "/api/$/operationMode/get", json_object(), err));
    if (strcmp(mill_get_text(amp->rest.reply, "data.mode"), "MEASURE") != 0)
        return MILL_FAIL(err, MILL_EDATA,
                         "it stays in reset, so it would record zeros; switch it to measure, or turn its "
                         "remote control off");
    return MILL_OK;
}

/* `said` holds the last trouble of each channel, and after them whether the device answered. */
static void check_status(struct labamp *amp, const struct mill_device *device,
                         bool said[MILL_DEVICE_CHANNELS_MAX + 1])
{
    json_t *numbers = json_array();
    for (size_t i = 0; i < device->channel_count; i++) {
        if (device->channels[i].column <= amp->model.inputs)
            json_array_append_new(numbers, json_integer((json_int_t)device->channels[i].column));
    }
    struct mill_error cause;
    json_t *request = json_pack("{s:s, s:o}", "type", "SENSOR", "channels", numbers);
    bool failed = mill_rest_post(&amp->status_rest, "/api/$/status/channel", request, &cause) != MILL_OK;
    if (failed && !said[MILL_DEVICE_CHANNELS_MAX] && !amp->leaving)
        mill_device_note(device, MILL_EVENT_NOTE,
                         "its status cannot be read, so an overload would go unseen");
    said[MILL_DEVICE_CHANNELS_MAX] = failed;
    const json_t *items = mill_get(amp->status_rest.reply, "data.items");
    for (size_t item = 0; item < json_array_size(items); item++) {
        const char *status = mill_get_text(json_array_get(items, item), "status");
        bool overloaded = strcmp(status, "OR_INPUT") == 0 || strcmp(status, "OR_ADC") == 0;
        bool troubled = !overloaded && strcmp(status, "OK") != 0;
        for (size_t i = 0; i < device->channel_count; i++) {
            if ((double)device->channels[i].column != mill_get_number(json_array_get(items, item), "channel"))
                continue;
            if (overloaded)
                mill_device_overload(device, i);
            if (troubled && !said[i])
                mill_device_note(device, MILL_EVENT_NOTE,
                                 "input %zu reports %s; check its sensor and settings",
                                 device->channels[i].column, status);
            said[i] = troubled;
        }
    }
}

/* The stream has no overload flag, and a slow reply must not hold it up. */
static void *watch_status(void *context)
{
    const struct mill_device *device = context;
    struct labamp *amp = device->state;
    bool said[MILL_DEVICE_CHANNELS_MAX + 1] = { false };
    while (!amp->leaving) {
        check_status(amp, device, said);
        mill_sleep_s(STATUS_EVERY_S);
    }
    return NULL;
}

static enum mill_status start_labamp(struct mill_device *device, struct mill_error *err)
{
    struct labamp *amp = device->state;
    MILL_TRY(open_stream(amp, mill_device_timeout_s(device), err));
    if (amp->model.has_reset)
        MILL_TRY(reset_and_measure(amp, device, err));
    amp->is_measuring = true;
    MILL_TRY(mill_rest_post(&amp->rest, "/api/daq/measurement/start", mill_labamp_measurement(), err));
    MILL_TRY(mill_thread_start(&amp->watcher, watch_status, device, err));
    amp->is_watched = true;
    return MILL_OK;
}

static enum mill_status receive(struct labamp *amp, const struct mill_device *device, struct mill_error *err)
{
    struct mill_labamp_stream *stream = &amp->stream;
    size_t room = sizeof stream->bytes - stream->held;
    size_t added = 0;
    enum mill_arrival arrival = mill_stream_read(amp->socket, stream->bytes + stream->held,
                                                 room < READ_BYTES ? room : READ_BYTES, WAIT_MS, &added);
    if (arrival == MILL_NOT_YET)
        return MILL_OK;
    stream->held += added;
    enum mill_status status = MILL_EIO;
    if (arrival == MILL_ARRIVED)
        status = mill_labamp_decode(stream, device, err);
    else if (arrival == MILL_STREAM_ENDED)
        mill_error_set(err, "its stream was cut off; check its cable and power");
    else
        mill_error_set(err, "its stream was cut off: %s; check its cable and power", strerror(errno));
    amp->is_broken = status != MILL_OK;
    return status;
}

static bool has_sent(const struct labamp *amp, enum mill_labamp_event event)
{
    return (amp->stream.events >> event & 1) != 0;
}

static enum mill_status poll_labamp(struct mill_device *device, bool *ended, struct mill_error *err)
{
    struct labamp *amp = device->state;
    *ended = false;
    MILL_TRY(receive(amp, device, err));
    if (has_sent(amp, MILL_LABAMP_RECONFIGURED))
        return MILL_FAIL(
            err, MILL_EIO,
            "its settings were changed, which ends its stream; leave its web page alone while recording");
    if (has_sent(amp, MILL_LABAMP_STOPPED) || has_sent(amp, MILL_LABAMP_CLOSED))
        return MILL_FAIL(err, MILL_EIO,
                         "something else stopped its measurement; close other programs that use it");
    return MILL_OK;
}

/* The samples that were still on their way belong to the recording. */
static void read_until(struct labamp *amp, const struct mill_device *device, enum mill_labamp_event event)
{
    struct mill_error ignored;
    for (double until_s = mill_clock_s() + LEAVE_S;
         amp->socket >= 0 && !amp->is_broken && !has_sent(amp, event) && mill_clock_s() < until_s;) {
        if (receive(amp, device, &ignored) != MILL_OK)
            return;
    }
}

/* Every step is tried, whatever became of the one before. */
static enum mill_status stop_labamp(struct mill_device *device, struct mill_error *err)
{
    struct labamp *amp = device->state;
    struct mill_error ignored;
    amp->leaving = true;
    mill_rest_set_timeout(&amp->rest, fmin(LEAVE_S, mill_device_timeout_s(device)));
    enum mill_status status = amp->is_measuring ? mill_rest_post(&amp->rest, "/api/daq/measurement/stop",
                                                                 mill_labamp_measurement(), err)
                                                : MILL_OK;
    if (amp->is_measuring && status == MILL_OK)
        read_until(amp, device, MILL_LABAMP_STOPPED);
    if (amp->stream_id &&
        mill_rest_post(&amp->rest, "/api/daq/stream/close",
                       json_pack("{s:s, s:O}", "clientId", amp->client_id, "streamId", amp->stream_id),
                       &ignored) == MILL_OK)
        read_until(amp, device, MILL_LABAMP_CLOSED);
    if (*amp->client_id) {
        enum mill_status left = mill_rest_post(&amp->rest, "/api/daq/stream/unregister",
                                               json_pack("{s:s}", "clientId", amp->client_id),
                                               status == MILL_OK ? err : &ignored);
        status = status == MILL_OK ? left : status;
    }
    if (amp->is_watched)
        mill_thread_join(amp->watcher);
    amp->is_enabled &= status != MILL_EIO;
    return status;
}

static void close_labamp(struct mill_device *device)
{
    struct labamp *amp = device->state;
    struct mill_error cause;
    if (amp->is_enabled && mill_labamp_disable(&amp->rest, &cause) != MILL_OK)
        mill_note(device->notes, MILL_NOTE_DEVICE_NOT_STOPPED,
                  "%s: its measurement could not be disabled: %s", device->address, cause.message);
    mill_stream_close(amp->socket);
    json_decref(amp->stream_id);
    mill_rest_close(&amp->rest);
    mill_rest_close(&amp->status_rest);
    free(amp);
}

const struct mill_driver mill_driver_labamp = {
    .name = "labamp",
    .form = "labamp://HOST[:PORT]",
    .summary = "Kistler LabAmp 5165A and 5167A",
    .needs_target = true,
    .open = open_labamp,
    .start = start_labamp,
    .poll = poll_labamp,
    .stop = stop_labamp,
    .close = close_labamp,
};
