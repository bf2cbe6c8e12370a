/* Finds out which LabAmp this is, sets it as asked, and learns what its stream will hold. */
#ifndef MILL_ACQUIRE_DRIVERS_LABAMP_SETUP_H
#define MILL_ACQUIRE_DRIVERS_LABAMP_SETUP_H

#include "acquire/drivers/labamp/rest.h"
#include "acquire/drivers/labamp/stream.h"

struct mill_labamp_model {
    bool has_reset; /* a 5167A */
    size_t inputs, virtual_channels;
};

/* Changes nothing on the device. */
MILL_CHECKED enum mill_status mill_labamp_identify(struct mill_rest *rest, struct mill_device *device,
                                                   struct mill_labamp_model *model, struct mill_error *err);

/* Leaves the measurement enabled but not started. Sets the device's rate and channels, and the stream's
 * offsets. */
MILL_CHECKED enum mill_status mill_labamp_configure(struct mill_rest *rest, struct mill_device *device,
                                                    struct mill_labamp_model model,
                                                    struct mill_labamp_stream *stream,
                                                    struct mill_error *err);

/* The body of most calls: there is only one measurement. */
json_t *mill_labamp_measurement(void);
MILL_CHECKED enum mill_status mill_labamp_disable(struct mill_rest *rest, struct mill_error *err);

#endif
