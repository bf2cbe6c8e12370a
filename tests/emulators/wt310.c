#include <string.h>

#include "base/clock.h"
#include "base/text.h"
#include "tests/emulators/meters.h"
#include "tests/emulators/usb_bus.h"

#define UPDATE_S 0.1
/* Replies come in parts of this size, so that the driver has to ask again. */
enum { HEADER_BYTES = 12, PART_BYTES = 9 };

static struct {
    struct meter_options options;
    struct usb_device usb;
    char commands[1024], reply[128];
    const char *unsent;
    unsigned char tag;
    bool is_asked, has_error;
    unsigned readings;
    double ready_s;
} meter;

const char *wt310_commands(void)
{
    return meter.commands;
}

static bool has_fault(enum meter_fault fault)
{
    return meter.options.fault == fault && meter.readings == meter.options.fault_reading + 1;
}

static void obey(const char *command)
{
    const char *reply = NULL;
    char number[32];
    if (strcmp(command, "*IDN?\n") == 0) {
        reply = meter.options.identity ? meter.options.identity : "YOKOGAWA,WT310E,C3XX01234E,F1.04";
    } else if (strcmp(command, ":STAT:ERR?\n") == 0) {
        reply = meter.has_error ? "224,\"Illegal parameter value\"" : "0,\"No error\"";
    } else if (strcmp(command, ":STAT:EESR?\n") == 0) {
        reply = "1";
    } else if (strcmp(command, ":COMM:WAIT 1\n") == 0) {
        meter.ready_s = mill_clock_s() + UPDATE_S;
    } else if (strcmp(command, ":NUM:NORM:VAL?\n") == 0) {
        mill_format(number, sizeof number, "%.4fE+03", (METER_FIRST_W + meter.readings++) / 1000.0);
        reply = has_fault(METER_OVER_RANGE) ? "INF" : number;
    } else {
        meter.has_error |= strstr(command, "SIGMA") != NULL;
        mill_format(meter.commands + strlen(meter.commands), sizeof meter.commands - strlen(meter.commands),
                    "%s", command);
    }
    if (reply) {
        mill_format(meter.reply, sizeof meter.reply, "%s\n", reply);
        meter.unsent = meter.reply;
    }
}

static int take_message(const unsigned char *data, size_t size)
{
    if (size < HEADER_BYTES || size % 4 != 0 || data[1] == 0 || data[1] == meter.tag ||
        data[1] + data[2] != 0xFF)
        return USB_STALL;
    meter.tag = data[1];
    meter.is_asked = data[0] == 2;
    if (data[0] == 1 && data[8] == 1 && data[4] <= size - HEADER_BYTES) {
        char command[256];
        mill_format(command, sizeof command, "%.*s", data[4], data + HEADER_BYTES);
        obey(command);
    }
    return (int)size;
}

static int give_reply(unsigned char *data, size_t size, bool is_cancelled)
{
    if (has_fault(METER_UNPLUGGED))
        return USB_UNPLUG;
    if (is_cancelled || !meter.is_asked || !meter.unsent || mill_clock_s() < meter.ready_s ||
        has_fault(METER_SILENT) || size < 64)
        return USB_WAIT;
    size_t length = strnlen(meter.unsent, PART_BYTES);
    bool is_last = !meter.unsent[length];
    const unsigned char header[HEADER_BYTES] = { 2,
                                                 meter.tag,
                                                 (unsigned char)~meter.tag,
                                                 0,
                                                 has_fault(METER_MALFORMED) ? 200 : (unsigned char)length,
                                                 0,
                                                 0,
                                                 0,
                                                 is_last };
    memcpy(data, header, sizeof header);
    memset(data + HEADER_BYTES, '7', PART_BYTES + 3);
    memcpy(data + HEADER_BYTES, meter.unsent, length);
    meter.unsent = is_last ? NULL : meter.unsent + length;
    meter.is_asked = false;
    return (int)(HEADER_BYTES + (length + 3) / 4 * 4);
}

static int control(struct usb_request request, unsigned char *data)
{
    if (request.type != 0xA1 || (request.request != 5 && request.request != 6))
        return USB_STALL;
    memset(data, 0, request.length);
    data[0] = 1;
    meter.unsent = NULL;
    return request.length;
}

void wt310_plug_in(struct meter_options options)
{
    meter.options = options;
    meter.usb = (struct usb_device){ 0x0B21, 0x0025, 0xFE, 3, 0x83, 0x02, control, give_reply, take_message };
    usb_plug_in(&meter.usb);
}
