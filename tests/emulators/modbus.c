#include <stdint.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/clock.h"
#include "tests/emulators/loopback.h"
#include "tests/emulators/meters.h"

enum { MBAP_BYTES = 6, REQUEST_BYTES = 6, REPLY_MAX = 32, ILLEGAL_ADDRESS = 2 };

static struct {
    struct meter_options options;
    int descriptor;
    unsigned readings;
    bool has_faulted;
} meter;

static uint32_t bits_of(float value)
{
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* From the unit on, without any checksum. Gives the reply's length, which is 0 for silence. */
static size_t answer(const unsigned char *request, unsigned char *reply)
{
    int address = request[2] << 8 | request[3];
    uint32_t bits = 0;
    reply[0] = request[0];
    reply[1] = request[1];
    if (request[0] != 1 ||
        (meter.options.fault == METER_SILENT && meter.readings >= meter.options.fault_reading))
        return 0;
    if (request[1] == 4 && address == 0x34) {
        bits = bits_of(meter.options.signal ? meter.options.signal(mill_clock_s())
                                            : (float)(METER_FIRST_W + meter.readings));
    } else if (request[1] == 4 && address == 0x00) {
        bits = 0x43663334; /* 230.2 V, from a published exchange */
    } else if (request[1] == 3 && address == 100) {
        bits = (uint32_t)-123456 << 16 | (uint32_t)-123456 >> 16;
    } else {
        reply[1] |= 0x80;
        reply[2] = ILLEGAL_ADDRESS;
        return 3;
    }
    reply[2] = 4;
    for (int i = 0; i < 4; i++)
        reply[3 + i] = (unsigned char)(bits >> (24 - 8 * i));
    return 7;
}

/* Whether this reply is to be spoilt. One that is does not count as a reading. */
static bool spoils(enum meter_fault fault)
{
    bool is_due = meter.options.fault == fault && meter.readings == meter.options.fault_reading;
    bool spoilt = is_due && !(fault == METER_ONE_BAD_REPLY && meter.has_faulted);
    meter.has_faulted |= spoilt;
    return spoilt;
}

static void serve_client(int socket)
{
    unsigned char request[MBAP_BYTES + REQUEST_BYTES];
    while (!spoils(METER_UNPLUGGED) && receive_all(socket, request, sizeof request)) {
        unsigned char reply[REPLY_MAX] = { request[0], request[1] };
        reply[5] = (unsigned char)answer(request + MBAP_BYTES, reply + MBAP_BYTES);
        bool spoilt = spoils(METER_MALFORMED) || spoils(METER_ONE_BAD_REPLY);
        reply[1] ^= spoilt;
        meter.readings += reply[5] > 0 && !spoilt && request[9] == 0x34;
        if (reply[5] > 0)
            send_all(socket, reply, MBAP_BYTES + reply[5]);
    }
}

static void *serve_tcp(void *context)
{
    for (;;) {
        int socket = accept4(meter.descriptor, NULL, NULL, SOCK_CLOEXEC);
        serve_client(socket);
        close(socket);
    }
    return context;
}

static uint16_t checksum(const unsigned char *bytes, size_t count)
{
    uint16_t sum = 0xFFFF;
    for (size_t i = 0; i < 8 * count; i++) {
        sum ^= i % 8 == 0 ? bytes[i / 8] : 0;
        sum = sum & 1 ? (uint16_t)(sum >> 1 ^ 0xA001) : sum >> 1;
    }
    return sum;
}

static void *serve_rtu(void *context)
{
    unsigned char request[REQUEST_BYTES + 2];
    while (receive_all(meter.descriptor, request, sizeof request)) {
        unsigned char reply[REPLY_MAX];
        size_t length = checksum(request, sizeof request) == 0 ? answer(request, reply) : 0;
        if (length == 0)
            continue;
        bool spoilt = spoils(METER_MALFORMED) || spoils(METER_ONE_BAD_REPLY);
        uint16_t sum = checksum(reply, length);
        memcpy(reply + length, &sum, sizeof sum);
        reply[3] ^= spoilt;
        meter.readings += !spoilt && request[3] == 0x34;
        send_all(meter.descriptor, reply, 2);
        mill_sleep_s(0.001);
        send_all(meter.descriptor, reply + 2, length);
    }
    return context;
}

int modbus_tcp_start(struct meter_options options)
{
    int port = 0;
    meter.options = options;
    meter.descriptor = listen_on_loopback(&port);
    start_thread(serve_tcp, NULL);
    return port;
}

void modbus_rtu_start(struct meter_options options, char *name, size_t size)
{
    meter.options = options;
    meter.descriptor = open_terminal(name, size);
    start_thread(serve_rtu, NULL);
}
