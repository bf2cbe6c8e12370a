/* Tables as an .xlsx workbook: numbers as numbers, text as text and never as a formula, and units in the
 * headings. */
#ifndef MILL_FORMATS_VIEWS_WORKBOOK_VIEW_H
#define MILL_FORMATS_VIEWS_WORKBOOK_VIEW_H

#include <jansson.h>

#include "base/error.h"

/* `tables` holds an array of rows under each worksheet's name. */
MILL_CHECKED enum mill_status mill_workbook_write(const char *path, json_t *tables, struct mill_error *err);

#endif
