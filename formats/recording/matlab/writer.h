/* A MATLAB file of level 5: a column for each channel, t, fs, simulated, and a struct of units. */
#ifndef MILL_FORMATS_RECORDING_MATLAB_WRITER_H
#define MILL_FORMATS_RECORDING_MATLAB_WRITER_H

#include "formats/data/selection.h"

/* Writes to `temporary`; messages name `path`. It holds one channel in memory at a time. */
MILL_CHECKED enum mill_status mill_mat_write(const struct mill_selection *selection, struct mill_span span,
                                             const char *temporary, const char *path, struct mill_error *err);

#endif
