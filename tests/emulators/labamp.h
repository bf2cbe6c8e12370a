/* A Kistler LabAmp on the loopback, as its API manuals describe it. It streams the counting signal in real
 * time. There is one for each process. */
#ifndef MILL_TESTS_EMULATORS_LABAMP_H
#define MILL_TESTS_EMULATORS_LABAMP_H

#include <stdbool.h>
#include <stdint.h>

enum labamp_fault {
    LABAMP_SOUND,
    LABAMP_OVERRUN,
    LABAMP_SKEW,
    LABAMP_MALFORMED,
    LABAMP_HUGE_FRAME,
    LABAMP_SILENT,
    LABAMP_UNPLUGGED,
    LABAMP_RECONFIGURED
};

enum { LABAMP_FRAME_SCANS = 512, LABAMP_OVERRUN_FRAMES = 3 };

struct labamp_options {
    bool is_5165, lacks_licence;
    bool is_awkward; /* chunked replies, the manuals' other layouts, and frames in odd pieces */
    double rate_hz;  /* if not 0, it samples at this rate whatever it is told */
    const char *refused_path;
    unsigned overloaded_input;
    enum labamp_fault fault;
    uint64_t fault_scan;             /* a multiple of LABAMP_FRAME_SCANS */
    float (*signal)(double clock_s); /* in place of the counting signal */
};

struct labamp_state {
    bool is_running, is_enabled, is_registered, is_stream_open;
    unsigned resets;
    uint64_t scans; /* sent or lost so far */
};

/* Gives the port. */
int labamp_start(struct labamp_options options);
struct labamp_state labamp_look(void);
const char *labamp_parameter(const char *name);

#endif
