/* Streams a table of samples from a text file, for every format that is such a table under a header. */
#ifndef MILL_FORMATS_RECORDING_TEXT_STREAM_H
#define MILL_FORMATS_RECORDING_TEXT_STREAM_H

#include "formats/data/recording.h"

struct mill_text_hints {
    double rate_hz;   /* in the format's header, or NaN */
    bool is_untimed;  /* no column is the time */
    uint64_t cycle;   /* the only one to read, or 0 */
    const char *path; /* of the table, if it is not the recording's own */
};

/* Goes through the file once to count its rows and check its time column. Rows that the time column shows to
 * be missing come out as NaN. */
MILL_CHECKED enum mill_status mill_text_stream_open(struct mill_recording *recording,
                                                    struct mill_text_hints hints, struct mill_notes *notes,
                                                    struct mill_error *err);

#endif
