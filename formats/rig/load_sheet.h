/* A sheet of known loads and what a sensor read under them: a column `load Fx [N]` and a column `Fx [V]` for
 * each channel, or a column `file` of recordings in place of the readings. */
#ifndef MILL_FORMATS_RIG_LOAD_SHEET_H
#define MILL_FORMATS_RIG_LOAD_SHEET_H

#include "formats/rig/sensor_file.h"
#include "formats/study/grid.h"

struct mill_load_sheet {
    struct mill_grid grid;
    struct mill_sensor sensor; /* with names and units only */
    size_t count;
    struct mill_load_row *rows;
};

/* Always call mill_load_sheet_free afterwards. */
MILL_CHECKED enum mill_status mill_load_sheet_read(const char *path, struct mill_load_sheet *sheet,
                                                   struct mill_error *err);
void mill_load_sheet_free(struct mill_load_sheet *sheet);

#endif
