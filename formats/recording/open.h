/* Opens a recording in any format. */
#ifndef MILL_FORMATS_RECORDING_OPEN_H
#define MILL_FORMATS_RECORDING_OPEN_H

#include "formats/data/recording.h"

/* Recognises the format by content. `rate_hz` is the user's word, or NaN to take the file's. */
MILL_CHECKED enum mill_status mill_recording_open(const char *path, double rate_hz,
                                                  struct mill_recording **out, struct mill_notes *notes,
                                                  struct mill_error *err);

MILL_CHECKED enum mill_status mill_recording_open_with(const char *path, struct mill_open_options options,
                                                       struct mill_recording **out, struct mill_notes *notes,
                                                       struct mill_error *err);

void mill_recording_close(struct mill_recording *recording);

#endif
