/* A rig: the devices of a test stand, and how their inputs become channels. docs/recording.md has
 * the syntax. */
#ifndef MILL_FORMATS_RIG_RIG_H
#define MILL_FORMATS_RIG_RIG_H

#include "formats/study/conditions.h"

enum { MILL_RIG_VERSION = 1, MILL_DEVICES_MAX = 8, MILL_CHANNELS_MAX = 64 };

struct mill_rig_device {
    const char *name, *address;
    bool is_from_file; /* a file in the address then lies beside the rig */
    struct mill_conditions settings;
};

/* Its value is scale * input + offset. */
struct mill_rig_channel {
    const char *name, *unit; /* the unit is NULL to keep the input's */
    size_t device;
    const char *input; /* its number or name on that device */
    double scale, offset;
    bool has_scale;
    int line;
};

/* Lengths are NaN if not given. */
struct mill_rig_dynamometer {
    const char *channels; /* NULL if there is none */
    double a_mm, b_mm, z0_mm;
    int line;
};

/* Start from { 0 } for a rig with no file. Texts are borrowed from `sections` or from the caller. */
struct mill_rig {
    const char *path;
    json_t *sections;
    struct mill_conditions recorder;
    size_t device_count, channel_count;
    struct mill_rig_device devices[MILL_DEVICES_MAX];
    struct mill_rig_channel channels[MILL_CHANNELS_MAX];
    struct mill_rig_dynamometer dynamometer;
};

/* Always call mill_rig_free afterwards. */
MILL_CHECKED enum mill_status mill_rig_read(const char *path, struct mill_rig *rig, struct mill_error *err);
void mill_rig_free(struct mill_rig *rig);

/* Makes `address` that of the first device. */
void mill_rig_use_device(struct mill_rig *rig, const char *address);

/* The file's sections and values, to be stored with a recording. NULL if there is no file. */
json_t *mill_rig_to_json(const struct mill_rig *rig);

#endif
