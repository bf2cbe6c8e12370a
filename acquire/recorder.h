/* Records an open device to a new file. */
#ifndef MILL_ACQUIRE_RECORDER_H
#define MILL_ACQUIRE_RECORDER_H

#include <signal.h>

#include "acquire/driver.h"

/* Runs until the device ends or *stop is set, and adds what it wrote to `result`. A failure keeps
 * the file. */
MILL_CHECKED enum mill_status mill_record(struct mill_device *device, const char *path,
                                          const volatile sig_atomic_t *stop, json_t *result,
                                          struct mill_error *err);

#endif
