/* Power meters. Their n-th reading of the total power is METER_FIRST_W + n, unless a signal is given. The
 * Modbus bytes are made here and not by libmodbus, so the two check each other. */
#ifndef MILL_TESTS_EMULATORS_METERS_H
#define MILL_TESTS_EMULATORS_METERS_H

#include <stdbool.h>
#include <stddef.h>

enum { METER_FIRST_W = 1000 };

enum meter_fault {
    METER_SOUND,
    METER_SILENT,
    METER_UNPLUGGED,
    METER_MALFORMED,
    METER_ONE_BAD_REPLY,
    METER_OVER_RANGE
};

struct meter_options {
    enum meter_fault fault;
    unsigned fault_reading;
    const char *identity;            /* of a Yokogawa; NULL for a WT310E */
    float (*signal)(double clock_s); /* on Modbus */
};

/* An SDM630 at unit 1, which also has -123456 in the holding registers 100 and 101, low word first. These
 * give the port, or fill in the terminal's name. */
int modbus_tcp_start(struct meter_options options);
void modbus_rtu_start(struct meter_options options, char *name, size_t size);

void wt310_plug_in(struct meter_options options);
const char *wt310_commands(void);

#endif
