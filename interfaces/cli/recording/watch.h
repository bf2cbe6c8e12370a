/* Runs one recording to its end, showing it and listening for a key or a signal. */
#ifndef MILL_INTERFACES_CLI_RECORDING_WATCH_H
#define MILL_INTERFACES_CLI_RECORDING_WATCH_H

#include "acquire/stop.h"
#include "formats/rig/rig.h"

/* Call mill_controls_take first. `result` is that of mill_recorder_finish. Notes from the start are shown
 * before the cut, and counted in `*notes_shown`. */
MILL_CHECKED enum mill_status mill_watch_recording(const struct mill_rig *rig,
                                                   const struct mill_conditions *settings, const char *path,
                                                   enum mill_stop *stop, json_t *result,
                                                   struct mill_notes *notes, size_t *notes_shown,
                                                   struct mill_error *err);

#endif
