/* A recording in any format, as a stream of evenly spaced frames that can be read any number of times.
 * A frame holds one value for each channel. A lost sample is NaN, so that time stays true. */
#ifndef MILL_FORMATS_RECORDING_RECORDING_H
#define MILL_FORMATS_RECORDING_RECORDING_H

#include "formats/files.h"
#include "formats/result.h"

enum { MILL_CHANNEL_NAME_MAX = 128, MILL_CHANNEL_UNIT_MAX = 32 };

struct mill_channel {
    char name[MILL_CHANNEL_NAME_MAX];
    char unit[MILL_CHANNEL_UNIT_MAX]; /* "" if the file names none */
    size_t column;                    /* place in the file, from 1, counting a time column */
};

struct mill_recording;

/* What a format provides once it is open. */
struct mill_stream_ops {
    enum mill_status (*read)(struct mill_recording *recording, double *frames, size_t count,
                             struct mill_error *err);
    enum mill_status (*seek)(struct mill_recording *recording, uint64_t frame, struct mill_error *err);
    void (*close)(void *state);
};

struct mill_recording {
    char path[MILL_PATH_MAX];
    const char *format;
    double rate_hz;      /* NaN if unknown */
    double first_time_s; /* the file's own time at the first frame */
    uint64_t frames, position;
    size_t channel_count;
    struct mill_channel *channels;
    bool simulated, single_precision;
    bool is_log;      /* it was opened as one */
    bool has_times;   /* then its last channel may be the time of each frame, in seconds */
    json_t *metadata; /* of a millscope recording, else NULL */
    const struct mill_stream_ops *ops;
    void *state;
};

/* Recognises the format by content. `rate_hz` is the user's word, or NaN to take the file's. */
MILL_CHECKED enum mill_status mill_recording_open(const char *path, double rate_hz,
                                                  struct mill_recording **out, json_t *warnings,
                                                  struct mill_error *err);

/* The same for a meter's log, whose rows may come at any times. */
MILL_CHECKED enum mill_status mill_recording_open_log(const char *path, double rate_hz,
                                                      struct mill_recording **out, json_t *warnings,
                                                      struct mill_error *err);

/* Fills `frames` with up to `capacity` frames. *count is smaller only at the end. */
MILL_CHECKED enum mill_status mill_recording_read(struct mill_recording *recording, double *frames,
                                                  size_t capacity, size_t *count, struct mill_error *err);
MILL_CHECKED enum mill_status mill_recording_seek(struct mill_recording *recording, uint64_t frame,
                                                  struct mill_error *err);
void mill_recording_close(struct mill_recording *recording);

MILL_CHECKED enum mill_status mill_recording_require_rate(const struct mill_recording *recording,
                                                          struct mill_error *err);
double mill_recording_time_s(const struct mill_recording *recording, double frame);

struct mill_span {
    uint64_t first, end; /* frames; `end` is one past the last */
};

/* The frames between two times in the file's own time. NaN stands for the file's start or end. */
MILL_CHECKED enum mill_status mill_recording_span(const struct mill_recording *recording, double from_s,
                                                  double to_s, struct mill_span *span,
                                                  struct mill_error *err);

#endif
