/* A recording whose text is all plain rows, as a stream. */
#ifndef MILL_FORMATS_RECORDING_TEXT_PLAIN_STREAM_H
#define MILL_FORMATS_RECORDING_TEXT_PLAIN_STREAM_H

#include "formats/recording/text/plain_table.h"

/* Sets the recording's frames to the count of its rows. NULL, with `times` cleared and nothing else changed,
 * if they are not all plain. */
struct mill_plain_table *mill_plain_stream_open(struct mill_recording *recording, struct mill_lines *lines,
                                                const struct mill_text_layout *layout,
                                                struct mill_time_base *times, struct mill_notes *notes);

/* From the recording's position on, with NaN in the gaps of `times`. False as for mill_plain_table_read. */
bool mill_plain_stream_read(const struct mill_recording *recording, struct mill_plain_table *table,
                            const struct mill_time_base *times, double *frames, size_t count);

#endif
