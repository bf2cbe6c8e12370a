/* Decodes a LabAmp's binary stream, which may arrive in pieces of any size. */
#ifndef MILL_ACQUIRE_DRIVERS_LABAMP_STREAM_H
#define MILL_ACQUIRE_DRIVERS_LABAMP_STREAM_H

#include "acquire/driver.h"

enum { MILL_LABAMP_FRAME_MAX = 1 << 22 };

enum mill_labamp_event {
    MILL_LABAMP_CLOSED,
    MILL_LABAMP_OVERRUN,
    MILL_LABAMP_TIMESKEW,
    MILL_LABAMP_RECONFIGURED,
    MILL_LABAMP_STOPPED
};

/* Start from zeroed memory, and set `offset`. */
struct mill_labamp_stream {
    size_t offset[MILL_DEVICE_CHANNELS_MAX]; /* of each channel, in a scan's bytes */
    unsigned events;                         /* a bit for each code so far */
    bool has_time;
    uint64_t seconds, nanoseconds, scans; /* of the last frame of data */
    size_t held;
    unsigned char bytes[MILL_LABAMP_FRAME_MAX];
};

/* Hands the whole frames among the bytes held to the device's sink, and keeps the rest. */
MILL_CHECKED enum mill_status mill_labamp_decode(struct mill_labamp_stream *stream,
                                                 const struct mill_device *device, struct mill_error *err);

#endif
