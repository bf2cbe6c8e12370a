#include "acquire/stop.h"

#include <stddef.h>

const char *mill_stop_name(enum mill_stop stop)
{
    static const char *const names[] = {
        [MILL_STOP_NONE] = NULL,
        [MILL_STOP_END_OF_CUT] = "end of the cut",
        [MILL_STOP_DURATION] = "duration",
        [MILL_STOP_END_OF_SOURCE] = "end of the source",
        [MILL_STOP_KEY] = "key",
        [MILL_STOP_SIGNAL] = "signal",
        [MILL_STOP_NO_TRIGGER] = "no trigger",
        [MILL_STOP_DEVICE_FAULT] = "device fault",
        [MILL_STOP_DISK_FAULT] = "disk fault",
    };
    return names[stop];
}

bool mill_stop_is_fault(enum mill_stop stop)
{
    return stop == MILL_STOP_DEVICE_FAULT || stop == MILL_STOP_DISK_FAULT;
}
