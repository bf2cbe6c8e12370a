/* A study's sheet: a row for each test, a column for each key. */
#ifndef MILL_FORMATS_STUDY_SHEET_H
#define MILL_FORMATS_STUDY_SHEET_H

#include "formats/study/conditions.h"
#include "formats/study/grid.h"

struct mill_sheet_row {
    uint64_t line;
    char numbered_id[32]; /* the id of a row that has none */
    struct mill_conditions conditions;
    json_t *extra; /* columns that are no keys, as typed */
};

struct mill_sheet {
    const char *path; /* borrowed */
    struct mill_sheet_row *rows;
    size_t count;
    struct mill_grid grid; /* owns the rows' text */
};

/* Every row gets a unique id, and from `flags` the columns that it leaves empty. */
MILL_CHECKED enum mill_status mill_sheet_read(const char *path, const struct mill_conditions *flags,
                                              struct mill_sheet *sheet, json_t *warnings,
                                              struct mill_error *err);
void mill_sheet_free(struct mill_sheet *sheet);

#endif
