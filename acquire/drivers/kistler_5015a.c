/* Kistler 5015A charge meter: reset and measure over RS-232. A DAQ records its analog output. */
#include <errno.h>
#include <libserialport.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "acquire/drivers/settings.h"
#include "base/clock.h"

enum { BAUD_DEFAULT = 115200, WAIT_MS = 100, WRITE_MS = 1000, REPLY_MAX = 64 };

static enum mill_status fail_port(const char *doing, struct mill_error *err)
{
    int cause = errno;
    return MILL_FAIL(err, MILL_EIO, "cannot %s: %s; %s", doing, strerror(cause),
                     cause == EACCES ? "join the group dialout"
                                     : "check the cable, and the ports that 'millscope devices' lists");
}

static enum mill_status send_command(struct sp_port *port, const char *command, struct mill_error *err)
{
    char line[REPLY_MAX];
    mill_format(line, sizeof line, "%s\r\n", command);
    return sp_blocking_write(port, line, strlen(line), WRITE_MS) == (int)strlen(line)
               ? MILL_OK
               : fail_port("write to it", err);
}

/* Whether other commands are answered is not known, so lines are passed over until the wanted one. */
static enum mill_status set_mode(const struct mill_device *device, const char *mode, struct mill_error *err)
{
    sp_flush(device->state, SP_BUF_INPUT);
    MILL_TRY(send_command(device->state, mode, err));
    MILL_TRY(send_command(device->state, "RO", err));
    char line[REPLY_MAX] = "";
    char last[REPLY_MAX] = "";
    size_t length = 0;
    for (double until_s = mill_clock_s() + mill_device_timeout_s(device); mill_clock_s() < until_s;) {
        char byte = 0;
        int count = sp_blocking_read(device->state, &byte, 1, WAIT_MS);
        if (count < 0)
            return fail_port("read from it", err);
        if (count > 0 && byte != '\r' && byte != '\n' && length + 1 < sizeof line) {
            line[length++] = byte;
        } else if (count > 0 && length > 0) {
            mill_format(last, sizeof last, "%.*s", (int)length, line);
            length = 0;
            if (strcmp(mill_trim(last), mode) == 0)
                return MILL_OK;
        }
    }
    if (*last)
        return MILL_FAIL(err, MILL_EDATA,
                         "it answers '%s' and not %s; check that it is a 5015A under remote control", last,
                         mode);
    return MILL_FAIL(err, MILL_EIO, "it has been silent for %g s; check its cable, its power and baud",
                     mill_device_timeout_s(device));
}

static enum mill_status open_port(struct mill_device *device, struct mill_error *err)
{
    /* libserialport knows ports only by their own names, not by links such as /dev/serial/by-id/... */
    char path[MILL_PATH_MAX];
    struct sp_port *port = NULL;
    if (!mill_path_resolve(device->target, path))
        return fail_port("find the port", err);
    if (sp_get_port_by_name(path, &port) != SP_OK)
        return MILL_FAIL(err, MILL_EIO, "this is no serial port; choose one that 'millscope devices' lists");
    device->state = port;
    int baud = mill_has(&device->settings, MILL_KEY_BAUD)
                   ? (int)mill_number_of(&device->settings, MILL_KEY_BAUD)
                   : BAUD_DEFAULT;
    if (sp_open(port, SP_MODE_READ_WRITE) != SP_OK)
        return fail_port("open the port", err);
    if (sp_set_baudrate(port, baud) != SP_OK || sp_set_bits(port, 8) != SP_OK ||
        sp_set_parity(port, SP_PARITY_NONE) != SP_OK || sp_set_stopbits(port, 1) != SP_OK ||
        sp_set_flowcontrol(port, SP_FLOWCONTROL_NONE) != SP_OK)
        return fail_port("set the port up", err);
    return MILL_OK;
}

static enum mill_status open_5015a(struct mill_device *device, struct mill_error *err)
{
    double range = NAN;
    MILL_TRY(mill_numbers_read(device, MILL_KEY_RANGE, 1, &range, err));
    if (range < 1 || range > 1e9 || range - floor(range) > 0)
        return MILL_FAIL(err, MILL_EDATA, "range is %g; give a whole number above 0", range);
    device->kind = MILL_SWITCHED;
    MILL_TRY(open_port(device, err));
    MILL_TRY(send_command(device->state, "CT0", err));
    MILL_TRY(set_mode(device, "RO0", err));
    if (isnan(range))
        return MILL_OK;
    char command[REPLY_MAX];
    mill_format(command, sizeof command, "CH1:CT0:18,%.0f", range);
    mill_put_number(device->description, "range", range);
    return send_command(device->state, command, err);
}

static enum mill_status start_5015a(struct mill_device *device, struct mill_error *err)
{
    mill_sleep_s(mill_number_of(&device->settings, MILL_KEY_RESET_TIME));
    return set_mode(device, "RO1", err);
}

static enum mill_status stop_5015a(struct mill_device *device, struct mill_error *err)
{
    return set_mode(device, "RO0", err);
}

static void close_5015a(struct mill_device *device)
{
    sp_close(device->state);
    sp_free_port(device->state);
}

/* Nothing tells what hangs on a serial port, so they are only named. */
static void list_ports(json_t *attached)
{
    struct sp_port **ports = NULL;
    if (sp_list_ports(&ports) != SP_OK)
        return;
    for (size_t i = 0; ports[i]; i++) {
        json_t *entry = mill_append_object(attached);
        mill_put_text(entry, "address", sp_get_port_name(ports[i]));
        mill_put_text(entry, "model", "serial port, for modbus-rtu or 5015a");
        mill_put(entry, "error", NULL);
    }
    sp_free_port_list(ports);
}

const struct mill_driver mill_driver_5015a = {
    .name = "5015a",
    .form = "5015a:/dev/ttyUSB0",
    .summary = "Kistler 5015A: reset and measure only",
    .needs_target = true,
    .open = open_5015a,
    .start = start_5015a,
    .stop = stop_5015a,
    .close = close_5015a,
    .list = list_ports,
};
