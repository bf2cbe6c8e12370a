/* Rows in which the comma is both delimiter and decimal mark, as DynoWare writes them in some locales.
 * A value is a whole part with no leading zeros and an optional fraction with no sign. That nearly always
 * leaves one reading; a row with two is refused, not guessed. */
#ifndef MILL_FORMATS_RECORDING_TEXT_COMMA_ROW_H
#define MILL_FORMATS_RECORDING_TEXT_COMMA_ROW_H

#include "formats/cells.h"

/* Joins the pieces of a row that was split at every comma into `width` cells with decimal points. */
MILL_CHECKED enum mill_status mill_comma_row_join(struct mill_cells *cells, size_t width,
                                                  struct mill_error *err);

#endif
