/* A power meter on Modbus TCP or RTU: an Eastron SDM630, or one register of any other. */
#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <modbus.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "acquire/drivers/settings.h"
#include "base/clock.h"

#define REPLY_MAX_S 1.0
#define WAIT_MAX_S 0.1
enum { BAUD_DEFAULT = 9600 };

static const struct {
    const char *name, *unit;
    int address;
} sdm630[] = {
    { "P", "W", 0x34 },  { "P1", "W", 0x0C },  { "P2", "W", 0x0E }, { "P3", "W", 0x10 }, { "U1", "V", 0x00 },
    { "U2", "V", 0x02 }, { "U3", "V", 0x04 },  { "I1", "A", 0x06 }, { "I2", "A", 0x08 }, { "I3", "A", 0x0A },
    { "S", "VA", 0x38 }, { "Q", "var", 0x3C }, { "PF", "", 0x3E },  { "f", "Hz", 0x46 }, { "E", "kWh", 0x48 },
};

struct meter {
    modbus_t *link;
    int addresses[MILL_DEVICE_CHANNELS_MAX];
    bool is_connected, is_failing;
    double due_s, answered_s;
};

static enum mill_status choose_register(struct meter *meter, struct mill_device *device,
                                        struct mill_error *err)
{
    const char *text = mill_text_of(&device->settings, MILL_KEY_REGISTER);
    char *end = NULL;
    long address = strtol(text, &end, strncasecmp(text, "0x", 2) == 0 ? 16 : 10);
    if (*end || end == text || address < 0 || address > UINT16_MAX)
        return MILL_FAIL(err, MILL_EDATA,
                         "register is '%.40s'; give its address on the wire, 0 to 65535 or 0x0 to 0xFFFF",
                         text);
    meter->addresses[0] = (int)address;
    mill_device_add_channel(device, "P", "", 1);
    return MILL_OK;
}

static enum mill_status choose_quantities(struct meter *meter, struct mill_device *device,
                                          struct mill_error *err)
{
    const struct mill_conditions *settings = &device->settings;
    if (!mill_is(settings, MILL_KEY_DATA_TYPE, "f32") || !mill_is(settings, MILL_KEY_WORD_ORDER, "high") ||
        !mill_is(settings, MILL_KEY_REGISTER_TABLE, "input"))
        return MILL_FAIL(
            err, MILL_EDATA,
            "data_type, word_order and register_table describe a register of your own; give register too");
    const char *list = mill_has(settings, MILL_KEY_INPUTS) ? mill_text_of(settings, MILL_KEY_INPUTS) : "P";
    char name[MILL_WORD_MAX];
    while (mill_next_word(&list, name, sizeof name)) {
        size_t i = 0;
        while (i < MILL_COUNT(sdm630) && strcasecmp(sdm630[i].name, name) != 0)
            i++;
        if (i == MILL_COUNT(sdm630) || device->channel_count == MILL_COUNT(sdm630))
            return MILL_FAIL(
                err, MILL_EDATA,
                "inputs holds '%s'; choose once each from P P1 P2 P3 U1 U2 U3 I1 I2 I3 S Q PF f E", name);
        meter->addresses[device->channel_count] = sdm630[i].address;
        mill_device_add_channel(device, sdm630[i].name, sdm630[i].unit, device->channel_count + 1);
    }
    mill_put_text(device->description, "model", "SDM630");
    return MILL_OK;
}

static bool read_value(const struct meter *meter, const struct mill_conditions *settings, int address,
                       float *value)
{
    enum mill_scalar type = mill_data_type(settings);
    int count = (int)mill_scalar_size(type) / 2;
    uint16_t words[4];
    bool holding = mill_is(settings, MILL_KEY_REGISTER_TABLE, "holding");
    if ((holding ? modbus_read_registers : modbus_read_input_registers)(meter->link, address, count, words) !=
        count)
        return false;
    unsigned char bytes[8];
    for (int i = 0; i < count; i++)
        mill_put_little_endian(bytes + 2 * i, 2,
                               words[mill_is(settings, MILL_KEY_WORD_ORDER, "high") ? count - 1 - i : i]);
    *value = mill_data_value(type, bytes);
    return true;
}

/* A late reply would pass for the answer to the next request, so a failure closes the link. */
static enum mill_status read_all(struct meter *meter, const struct mill_device *device, float *values,
                                 struct mill_error *err)
{
    if (!meter->is_connected && modbus_connect(meter->link) != 0)
        return MILL_FAIL(err, MILL_EIO, "cannot connect: %s; %s", modbus_strerror(errno),
                         errno == EACCES ? "join the group dialout"
                                         : "check the address, the cable and that the meter is on");
    if (!meter->is_connected)
        modbus_flush(meter->link);
    meter->is_connected = true;
    for (size_t i = 0; i < device->channel_count; i++) {
        if (read_value(meter, &device->settings, meter->addresses[i], &values[i]))
            continue;
        mill_error_set(err, "cannot read register 0x%04X: %s; check the cable, unit_id and %s",
                       (unsigned)meter->addresses[i], modbus_strerror(errno),
                       device->driver == &mill_driver_modbus_rtu ? "baud and parity" : "register");
        modbus_close(meter->link);
        meter->is_connected = false;
        return MILL_EIO;
    }
    return MILL_OK;
}

/* Takes over the link. */
static enum mill_status open_meter(struct mill_device *device, modbus_t *link, struct mill_error *err)
{
    struct meter *meter = link ? calloc(1, sizeof *meter) : NULL;
    if (!meter) {
        modbus_free(link);
        return MILL_FAIL(err, MILL_EDATA, "libmodbus does not take this address; write %s",
                         device->driver->form);
    }
    meter->link = link;
    device->state = meter;
    device->kind = MILL_METER;
    device->rate_hz = 1 / mill_number_of(&device->settings, MILL_KEY_INTERVAL);
    MILL_TRY(mill_has(&device->settings, MILL_KEY_REGISTER) ? choose_register(meter, device, err)
                                                            : choose_quantities(meter, device, err));
    mill_put(device->description, "settings",
             mill_conditions_to_json(&device->settings, MILL_GROUP_DEVICE, MILL_GROUP_DEVICE));
    if (modbus_set_slave(link, (int)mill_number_of(&device->settings, MILL_KEY_UNIT_ID)) != 0)
        return MILL_FAIL(err, MILL_EDATA, "this unit_id is reserved; give 1 to 247");
    double reply_s = fmin(REPLY_MAX_S, mill_device_timeout_s(device));
    modbus_set_response_timeout(link, (uint32_t)reply_s, (uint32_t)(1e6 * fmod(reply_s, 1)));
    float values[MILL_DEVICE_CHANNELS_MAX];
    return read_all(meter, device, values, err);
}

static enum mill_status open_tcp(struct mill_device *device, struct mill_error *err)
{
    char host[MILL_PATH_MAX];
    mill_format(host, sizeof host, "%s", device->target);
    char *port = strrchr(host, ':');
    if (port && !strchr(port, ']'))
        *port++ = '\0';
    else
        port = NULL;
    host[strcspn(host, "]/")] = '\0';
    return open_meter(device, modbus_new_tcp_pi(host + (*host == '['), port ? port : "502"), err);
}

static enum mill_status open_rtu(struct mill_device *device, struct mill_error *err)
{
    static const int rates[] = { 1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200 };
    const struct mill_conditions *settings = &device->settings;
    int baud =
        mill_has(settings, MILL_KEY_BAUD) ? (int)mill_number_of(settings, MILL_KEY_BAUD) : BAUD_DEFAULT;
    bool is_known = false;
    for (size_t i = 0; i < MILL_COUNT(rates); i++)
        is_known |= rates[i] == baud;
    /* libmodbus would fall back on 9600 without a word. */
    if (!is_known)
        return MILL_FAIL(err, MILL_EDATA,
                         "baud is %d; choose 1200, 2400, 4800, 9600, 19200, 38400, 57600 or 115200", baud);
    char parity = (char)toupper((unsigned char)*mill_text_of(settings, MILL_KEY_PARITY));
    return open_meter(
        device,
        modbus_new_rtu(device->target, baud, parity, 8, (int)mill_number_of(settings, MILL_KEY_STOP_BITS)),
        err);
}

/* Drives disturb serial lines, so single failures are ridden out. */
static enum mill_status poll_meter(struct mill_device *device, bool *ended, struct mill_error *err)
{
    struct meter *meter = device->state;
    *ended = false;
    mill_sleep_s(fmin(WAIT_MAX_S, meter->due_s - mill_clock_s()));
    double asked_s = mill_clock_s();
    if (asked_s < meter->due_s)
        return MILL_OK;
    meter->due_s = fmax(meter->due_s + 1 / device->rate_hz, asked_s + 0.5 / device->rate_hz);
    float values[MILL_DEVICE_CHANNELS_MAX];
    bool failed = read_all(meter, device, values, err) != MILL_OK;
    if (!failed) {
        meter->answered_s = mill_clock_s();
        mill_device_report(device, (asked_s + meter->answered_s) / 2, values);
    } else if (mill_clock_s() - meter->answered_s > mill_device_timeout_s(device)) {
        return MILL_EIO;
    } else if (!meter->is_failing) {
        mill_device_note(device, MILL_EVENT_NOTE, "a reading is missed: %s", err->message);
    }
    meter->is_failing = failed;
    return MILL_OK;
}

static void close_meter(struct mill_device *device)
{
    struct meter *meter = device->state;
    if (meter->is_connected)
        modbus_close(meter->link);
    modbus_free(meter->link);
    free(meter);
}

const struct mill_driver mill_driver_modbus_tcp = {
    .name = "modbus",
    .form = "modbus://HOST[:PORT]",
    .summary = "SDM630 or another meter, on Modbus TCP",
    .needs_target = true,
    .open = open_tcp,
    .poll = poll_meter,
    .close = close_meter,
};

const struct mill_driver mill_driver_modbus_rtu = {
    .name = "modbus-rtu",
    .form = "modbus-rtu:/dev/ttyUSB0",
    .summary = "SDM630 or another meter, on a serial line",
    .needs_target = true,
    .open = open_rtu,
    .poll = poll_meter,
    .close = close_meter,
};
