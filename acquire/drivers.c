#include "acquire/driver.h"

#include <string.h>

const struct mill_driver *const mill_drivers[] = { &mill_driver_sim, NULL };

enum mill_status mill_device_open(struct mill_device *device, const char *address,
                                  const struct mill_conditions *settings, struct mill_error *err)
{
    *device = (struct mill_device){
        .address = address, .settings = settings, .description = json_object(), .conditions = json_object()
    };
    for (size_t i = 0; mill_drivers[i]; i++) {
        if (strcmp(mill_drivers[i]->name, address) != 0)
            continue;
        device->driver = mill_drivers[i];
        mill_put_text(device->description, "driver", device->driver->name);
        return device->driver->open(device, err);
    }
    return MILL_FAIL(err, MILL_EUSAGE, "there is no driver for '%s'; 'millscope devices' lists them",
                     address);
}

void mill_device_close(struct mill_device *device)
{
    if (device->state)
        device->driver->close(device);
    json_decref(device->description);
    json_decref(device->conditions);
    *device = (struct mill_device){ 0 };
}
