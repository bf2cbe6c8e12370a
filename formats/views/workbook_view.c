#include "formats/views/workbook_view.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <xlsxwriter.h>

#include "base/files.h"
#include "base/publish.h"
#include "formats/study/keys.h"
#include "formats/views/csv_view.h"
#include "formats/views/quantity.h"

enum { CELL_BYTES_MAX = 32000, COLUMNS_MAX = 16000 };

enum { START_OF_1980_S = 315532800 };

static void write_text(lxw_worksheet *sheet, lxw_row_t row, lxw_col_t column, const char *text,
                       lxw_format *format)
{
    char cell[CELL_BYTES_MAX];
    mill_format(cell, sizeof cell, "%s", text);
    /* libxlsxwriter takes text in this form for its own markup. */
    if (strncmp(cell, "<r>", 3) == 0 && mill_ends_with(cell, "</r>"))
        mill_format(cell, sizeof cell, "%s ", text);
    worksheet_write_string(sheet, row, column, cell, format);
}

static void write_value(lxw_worksheet *sheet, lxw_row_t row, lxw_col_t column, const json_t *value)
{
    struct mill_text joined = { 0 };
    for (size_t i = 0; i < json_array_size(value); i++)
        mill_text_printf(
            &joined, "%s%s", i > 0 ? " | " : "",
            json_is_string(json_array_get(value, i)) ? json_string_value(json_array_get(value, i)) : "");
    if (json_is_number(value))
        worksheet_write_number(sheet, row, column, json_number_value(value), NULL);
    else if (json_is_boolean(value))
        worksheet_write_boolean(sheet, row, column, json_is_true(value), NULL);
    else if (json_is_string(value) || joined.length > 0)
        write_text(sheet, row, column,
                   json_is_string(value) ? json_string_value(value) : mill_text_string(&joined), NULL);
    mill_text_free(&joined);
}

static const char *unit_of(const char *path)
{
    if (strncmp(path, "extra.", strlen("extra.")) == 0)
        return "";
    const char *last = strrchr(path, '.');
    enum mill_key_id key = !last || strncmp(path, "conditions.", strlen("conditions.")) == 0
                               ? mill_key_find(last ? last + 1 : path, true)
                               : MILL_KEY_NONE;
    return key != MILL_KEY_NONE && mill_keys[key].kind == MILL_NUMBER ? mill_keys[key].unit
                                                                      : mill_quantity_of(path).unit;
}

static void write_table(lxw_worksheet *sheet, const json_t *rows, lxw_format *heading_format)
{
    json_t *columns = json_object();
    json_t *flat_rows = mill_rows_flatten(rows, columns);
    lxw_col_t column = 0;
    for (void *at = json_object_iter(columns); at && column < COLUMNS_MAX;
         at = json_object_iter_next(columns, at), column++) {
        const char *path = json_object_iter_key(at);
        const char *unit = json_is_number(json_object_iter_value(at)) ? unit_of(path) : "";
        char heading[512];
        mill_format(heading, sizeof heading, *unit ? "%s [%s]" : "%s%s", path, unit);
        write_text(sheet, 0, column, heading, heading_format);
        worksheet_set_column(sheet, column, column, fmin(48, fmax(12, (double)strlen(heading) + 2)), NULL);
        for (size_t i = 0; i < json_array_size(flat_rows); i++)
            write_value(sheet, (lxw_row_t)i + 1, column, json_object_get(json_array_get(flat_rows, i), path));
    }
    worksheet_freeze_panes(sheet, 1, 1);
    json_decref(flat_rows);
    json_decref(columns);
}

enum mill_status mill_workbook_write(const char *path, json_t *tables, struct mill_error *err)
{
    char temporary[MILL_PATH_MAX];
    mill_path_temporary(path, temporary);
    lxw_workbook *workbook = workbook_new(temporary);
    lxw_format *bold = workbook ? workbook_add_format(workbook) : NULL;
    if (!bold)
        return MILL_FAIL_MEMORY(err);
    format_set_bold(bold);
    /* The date that its ZIP members bear too, so that the same tables give the same file. */
    lxw_doc_properties properties = { .created = START_OF_1980_S };
    workbook_set_properties(workbook, &properties);
    bool is_whole = true;
    for (void *at = json_object_iter(tables); at && is_whole; at = json_object_iter_next(tables, at)) {
        lxw_worksheet *sheet = workbook_add_worksheet(workbook, json_object_iter_key(at));
        is_whole = sheet != NULL;
        if (sheet)
            write_table(sheet, json_object_iter_value(at), bold);
    }
    lxw_error code = workbook_close(workbook);
    if (code == LXW_NO_ERROR && is_whole)
        return mill_file_publish(temporary, path, true, err);
    mill_file_remove(temporary);
    return MILL_FAIL(err, MILL_EIO, "%s: cannot write it (%s); check the free space here and in /tmp", path,
                     lxw_strerror(code));
}
