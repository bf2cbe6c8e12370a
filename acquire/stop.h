/* Why a take or a recording ended. */
#ifndef MILL_ACQUIRE_STOP_H
#define MILL_ACQUIRE_STOP_H

#include <stdbool.h>

enum mill_stop {
    MILL_STOP_NONE, /* It goes on. */
    MILL_STOP_END_OF_CUT,
    MILL_STOP_DURATION,
    MILL_STOP_END_OF_SOURCE,
    MILL_STOP_KEY,
    MILL_STOP_SIGNAL,
    MILL_STOP_NO_TRIGGER,
    MILL_STOP_DEVICE_FAULT,
    MILL_STOP_DISK_FAULT,
};

/* As results and files of events name it. NULL for MILL_STOP_NONE. */
const char *mill_stop_name(enum mill_stop stop);
bool mill_stop_is_fault(enum mill_stop stop);

#endif
