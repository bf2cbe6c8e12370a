/* The one interface to every source of samples. A device's life: open, start, poll until done,
 * stop, close. */
#ifndef MILL_ACQUIRE_DRIVER_H
#define MILL_ACQUIRE_DRIVER_H

#include "formats/recording/recording.h"
#include "formats/study/conditions.h"

enum { MILL_DEVICE_CHANNELS_MAX = 32 };

/* Where a device puts what it has. */
struct mill_sink {
    void (*frames)(void *context, const float *frames, size_t count);
    void *context;
};

struct mill_device {
    const struct mill_driver *driver;
    const char *address; /* as the user wrote it; borrowed, like the settings */
    const struct mill_conditions *settings;

    /* The rest is set by the driver's open. */
    double rate_hz; /* the true one */
    size_t channel_count;
    struct mill_channel channels[MILL_DEVICE_CHANNELS_MAX];
    bool simulated;
    json_t *description; /* starts empty; stored with the recording */
    json_t *conditions;  /* of the test, if the source knows them; starts empty */
    void *state;
};

struct mill_driver {
    const char *name, *summary;
    enum mill_status (*open)(struct mill_device *device, struct mill_error *err);
    enum mill_status (*start)(struct mill_device *device, struct mill_error *err);
    /* Hands over what has arrived, waiting a tenth of a second at most. Sets *ended when no more
     * will come. */
    enum mill_status (*poll)(struct mill_device *device, const struct mill_sink *sink, bool *ended,
                             struct mill_error *err);
    /* Called whenever `state` is set, also after a failed open. */
    void (*close)(struct mill_device *device);
};

extern const struct mill_driver mill_driver_sim;
extern const struct mill_driver *const mill_drivers[]; /* ends with NULL */

/* Always call mill_device_close afterwards. */
MILL_CHECKED enum mill_status mill_device_open(struct mill_device *device, const char *address,
                                               const struct mill_conditions *settings,
                                               struct mill_error *err);
void mill_device_close(struct mill_device *device);

#endif
