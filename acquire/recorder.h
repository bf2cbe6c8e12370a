/* Records a rig. Each device has a thread that only fills its buffer, and one more writes to the disk. The
 * caller's thread only watches, so neither a slow terminal nor a stalled disk holds a device up. */
#ifndef MILL_ACQUIRE_RECORDER_H
#define MILL_ACQUIRE_RECORDER_H

#include "acquire/live.h"
#include "acquire/stop.h"

struct mill_recorder;

/* The plan's flags and the rig must outlive the recorder. */
MILL_CHECKED enum mill_status mill_recorder_start(const struct mill_rig *rig,
                                                  const struct mill_recording_plan *plan, const char *path,
                                                  struct mill_recorder **out, struct mill_notes *notes,
                                                  struct mill_error *err);

/* Waits up to `wait_s`. False once the recording is over, or the disk has been given up. */
bool mill_recorder_wait(struct mill_recorder *recorder, double wait_s);
void mill_recorder_look(struct mill_recorder *recorder, struct mill_live *live);

/* What is in the buffers is still written.  */
void mill_recorder_stop(struct mill_recorder *recorder, enum mill_stop why);

/* Stops the devices and releases the recorder. `result` gets takes[], `complete`, and the last take's keys.
 * It fails only if nothing at all was recorded. */
MILL_CHECKED enum mill_status mill_recorder_finish(struct mill_recorder *recorder, enum mill_stop *stop,
                                                   json_t *result, struct mill_notes *notes,
                                                   struct mill_error *err);

#endif
