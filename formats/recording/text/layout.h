/* Works out from its first lines how a text file lays out a table of samples. */
#ifndef MILL_FORMATS_RECORDING_TEXT_LAYOUT_H
#define MILL_FORMATS_RECORDING_TEXT_LAYOUT_H

#include "formats/cells.h"
#include "formats/data/recording.h"
#include "formats/lines.h"

struct mill_text_layout {
    char delimiter, mark;
    bool comma_is_both;  /* the comma is delimiter and decimal mark at once */
    uint64_t first_line; /* of the samples */
    size_t width;        /* cells that a row must have */
    size_t widest;       /* cells that it may fill: the header can name more than the rows use */
    bool is_text[MILL_CELLS_MAX];
    bool is_unproven[MILL_CELLS_MAX]; /* empty in the first rows, so it may turn out to be text */
    bool is_untimed;                  /* set beforehand, it keeps every column as a channel */
    bool has_time;
    size_t time_cell;
    double time_unit_s;
    bool is_clock, has_date; /* the time is one of the day; its date has a cell of its own */
    size_t date_cell;
    size_t shortest_last_cell; /* in the first rows, to tell a cut-off last line; 0 if they are too few */
};

/* Also sets the recording's channels and its `simulated` label. */
MILL_CHECKED enum mill_status mill_text_layout_find(struct mill_lines *lines, struct mill_text_layout *layout,
                                                    struct mill_recording *recording,
                                                    struct mill_notes *notes, struct mill_error *err);

#endif
