/* What devices send. The first byte chooses the device. The functions of libusb and libserialport that the
 * drivers read through are replaced here, and give the other bytes. */
#include <libserialport.h>
#include <stdlib.h>
#include <string.h>

#include "acquire/driver.h"
#include "acquire/drivers/labamp/stream.h"
#include "acquire/drivers/usb/usbtmc.h"
#include "tests/fuzz/targets.h"

static const uint8_t *next;
static size_t left;

/* A byte gives the length of each piece. */
static size_t take_piece(void *out, size_t room)
{
    if (left == 0)
        return 0;
    size_t size = *next++;
    left--;
    size = size < left ? size : left;
    size = size < room ? size : room;
    memcpy(out, next, size);
    next += size;
    left -= size;
    return size;
}

int libusb_bulk_transfer(libusb_device_handle *dev_handle, unsigned char endpoint, unsigned char *data,
                         int length, int *actual_length, unsigned int timeout)
{
    (void)dev_handle;
    (void)timeout;
    *actual_length = endpoint & LIBUSB_ENDPOINT_IN ? (int)take_piece(data, (size_t)length) : length;
    return 0;
}

enum sp_return sp_blocking_read(struct sp_port *port, void *buf, size_t count, unsigned int timeout_ms)
{
    (void)port;
    (void)timeout_ms;
    if (left == 0 || count == 0)
        return SP_ERR_FAIL;
    *(uint8_t *)buf = *next++;
    left--;
    return 1;
}

enum sp_return sp_blocking_write(struct sp_port *port, const void *buf, size_t count, unsigned int timeout_ms)
{
    (void)port;
    (void)buf;
    (void)timeout_ms;
    return (enum sp_return)count;
}

static void take_frames(void *context, const float *frames, uint64_t count)
{
    const struct mill_device *device = context;
    static volatile float last;
    if (frames && count > 0)
        last = frames[count * device->channel_count - 1];
    (void)last;
}

static void take_reading(void *context, double clock_s, const float *values)
{
    (void)clock_s;
    take_frames(context, values, 1);
}

static void take_event(void *context, enum mill_event_kind kind, size_t channel, const char *text)
{
    (void)context;
    (void)kind;
    (void)channel;
    if (text && strlen(text) > MILL_MESSAGE_MAX)
        abort();
}

void fuzz_devices(const struct fuzz_input *input)
{
    static struct mill_labamp_stream stream;
    static struct mill_device device;
    struct mill_usbtmc link = { .endpoint_in = LIBUSB_ENDPOINT_IN | 1, .endpoint_out = 2 };
    struct mill_error fault;
    if (input->size == 0)
        return;
    next = input->bytes + 1;
    left = input->size - 1;
    device.sink = (struct mill_sink){ take_frames, take_reading, take_event, &device };
    device.rate_hz = 1000;
    device.channel_count = 1;
    device.state = NULL;

    enum mill_status status = MILL_OK;
    stream.held = 0;
    stream.has_time = false;
    for (int kind = input->bytes[0] % 3; left > 0 && status == MILL_OK;) {
        bool ended = false;
        device.state = kind == 1 ? &link : NULL;
        if (kind == 0) {
            stream.held += take_piece(stream.bytes + stream.held, sizeof stream.bytes - stream.held);
            status = mill_labamp_decode(&stream, &device, &fault);
        } else {
            status = kind == 1 ? mill_driver_wt310.poll(&device, &ended, &fault)
                               : mill_driver_5015a.stop(&device, &fault);
        }
    }
}
