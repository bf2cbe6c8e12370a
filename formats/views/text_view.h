/* A result as aligned text with units. */
#ifndef MILL_FORMATS_VIEWS_TEXT_VIEW_H
#define MILL_FORMATS_VIEWS_TEXT_VIEW_H

#include "formats/views/table.h"

/* Shows every value but the warnings, the notes and the nulls: single values first, then [x, y, z] values
 * side by side, then each list as a table or as one block for each item. */
void mill_text_view(struct mill_text *out, const json_t *result);

void mill_text_view_table(struct mill_text *out, const struct mill_table *table);

/* Adds each sentence of an array on a line of its own. */
void mill_text_view_sentences(struct mill_text *out, const json_t *sentences);

#endif
