/* Finds a sheet's header, what each of its columns means, and its decimal mark. */
#ifndef MILL_FORMATS_STUDY_SHEET_LAYOUT_H
#define MILL_FORMATS_STUDY_SHEET_LAYOUT_H

#include "formats/cells.h"
#include "formats/study/sheet.h"

enum { MILL_HEADING_MAX = 256, MILL_HEADING_UNIT_MAX = 32 };

struct mill_sheet_column {
    enum mill_key_id key;
    char unit[MILL_HEADING_UNIT_MAX], place[MILL_PLACE_MAX];
};

struct mill_sheet_layout {
    size_t header_row, first_row, width;
    char mark;
    struct mill_sheet_column columns[MILL_CELLS_MAX];
};

/* Those that may repeat, each time with a place. */
extern const enum mill_key_id mill_placed_keys[4];

/* `layout` starts from { 0 }. */
MILL_CHECKED enum mill_status mill_sheet_layout_find(const struct mill_sheet *sheet,
                                                     struct mill_sheet_layout *layout,
                                                     struct mill_notes *notes, struct mill_error *err);

bool mill_is_key_heading(const char *cell);
bool mill_cell_is_blank(enum mill_key_id key, const char *cell);

#endif
