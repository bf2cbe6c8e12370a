/* Tells whether a CSV table was made from a report's results, where no checksum can. */
#ifndef MILL_RECIPES_REPORT_FOLDER_TABLE_ORIGIN_H
#define MILL_RECIPES_REPORT_FOLDER_TABLE_ORIGIN_H

#include "formats/json/result.h"

/* A new object whose keys are all the keys, texts and numbers of the results, as a table would spell them. */
json_t *mill_results_words(json_t *results);

/* True if the table has a report's kind of header, and each of its headings and numbers is among the words.
 */
bool mill_table_is_made_of(const char *path, const json_t *words);

#endif
