/* The names and units above a table of samples, and which of its columns is the time. */
#ifndef MILL_FORMATS_RECORDING_TEXT_HEADER_H
#define MILL_FORMATS_RECORDING_TEXT_HEADER_H

#include "formats/data/recording.h"
#include "formats/recording/text/probe.h"

struct mill_text_header {
    size_t count; /* 0 if there is no header */
    struct mill_channel columns[MILL_CELLS_MAX];
};

/* Reads the row of names, and a row of units if there is one, that end just above the probe's
 * line `first`. */
void mill_text_header_read(struct mill_text_probe *probe, size_t first, char delimiter,
                           struct mill_text_header *header);

/* Whether the heading names a time, and if so the seconds in its unit. */
bool mill_text_header_is_time(const struct mill_channel *column, double *unit_s);

#endif
