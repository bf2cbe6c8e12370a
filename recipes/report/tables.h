/* A study's results as tables, for the terminal, the CSV files and the page. The caller releases the rows. */
#ifndef MILL_RECIPES_REPORT_TABLES_H
#define MILL_RECIPES_REPORT_TABLES_H

#include "formats/views/table.h"

json_t *mill_rows_of_tests(const json_t *results);
json_t *mill_rows_of_comparisons(const json_t *results);
json_t *mill_rows_of_coefficients(const json_t *results);
json_t *mill_rows_of_residuals(const json_t *results);

/* Of one material: each coefficient, with the fit that has no runout beside it if there is one. */
json_t *mill_rows_of_material(const json_t *material);

/* These borrow their rows. */
struct mill_table mill_table_of_peaks(const json_t *results);
struct mill_table mill_table_of_material(const json_t *rows);

#endif
