/* Writes part or all of a recording to a new file. */
#ifndef MILL_FORMATS_RECORDING_EXPORT_H
#define MILL_FORMATS_RECORDING_EXPORT_H

#include "formats/data/selection.h"

/* The format follows the ending of `path`: .csv, .wav or .mat. The file appears whole, and replaces
 * another only with `overwrite`. */
MILL_CHECKED enum mill_status mill_export(const struct mill_selection *selection, struct mill_span span,
                                          const char *path, bool overwrite, struct mill_error *err);

#endif
