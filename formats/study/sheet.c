#include "formats/study/sheet.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "formats/study/sheet_layout.h"

static void carry_along(struct mill_sheet_row *out, const char *heading, size_t column, const char *cell)
{
    char name[MILL_HEADING_MAX + 32];
    mill_format(name, sizeof name, "%s", heading);
    if (!*heading || json_object_get(out->extra, name))
        mill_format(name, sizeof name, "%s%scolumn %zu", heading, *heading ? ", " : "", column + 1);
    if (*heading || *cell)
        mill_put_text(out->extra, name, cell);
}

static enum mill_status read_cell(struct mill_sheet_row *out, const struct mill_sheet_column *column,
                                  const char *cell, struct mill_notation notation, struct mill_error *err)
{
    if (!*column->place)
        return mill_conditions_set(&out->conditions, column->key, cell, notation, err);
    struct mill_conditions one = { 0 };
    MILL_TRY(mill_conditions_set(&one, column->key, cell, notation, err));
    struct mill_placed_value *placed = realloc(out->placed, (out->placed_count + 1) * sizeof *placed);
    if (!placed)
        return MILL_FAIL_MEMORY(err);
    out->placed = placed;
    placed += out->placed_count++;
    *placed = (struct mill_placed_value){ .key = column->key, .value = one.value[column->key] };
    mill_format(placed->place, sizeof placed->place, "%s", column->place);
    return MILL_OK;
}

const char *mill_sheet_place(const struct mill_sheet_row *row, size_t index)
{
    bool has_unnamed = false;
    for (size_t i = 0; i < MILL_COUNT(mill_placed_keys); i++)
        has_unnamed |= mill_has(&row->conditions, mill_placed_keys[i]);
    if (has_unnamed && index-- == 0)
        return "";
    for (size_t i = 0; i < row->placed_count; i++) {
        size_t first = 0;
        while (!mill_same_name(row->placed[first].place, row->placed[i].place))
            first++;
        if (first == i && index-- == 0)
            return row->placed[i].place;
    }
    return NULL;
}

void mill_sheet_go_to_place(const struct mill_sheet_row *row, const char *place,
                            struct mill_conditions *conditions)
{
    for (size_t i = 0; i < MILL_COUNT(mill_placed_keys) && *place; i++)
        mill_conditions_unset(conditions, mill_placed_keys[i]);
    for (size_t i = 0; i < row->placed_count; i++) {
        if (mill_same_name(row->placed[i].place, place))
            conditions->value[row->placed[i].key] = row->placed[i].value;
    }
}

static enum mill_status read_row(const struct mill_sheet *sheet, const struct mill_sheet_layout *layout,
                                 size_t row, struct mill_sheet_row *out, struct mill_error *err)
{
    out->line = mill_grid_line(&sheet->grid, row);
    out->extra = json_object();
    size_t width = mill_grid_width(&sheet->grid, row);
    if (width > layout->width)
        return MILL_FAIL(err, MILL_EDATA,
                         "%s: line %" PRIu64 " has %zu cells and the header %zu; put quotes around a cell "
                         "that holds a '%c', or give the column a name",
                         sheet->path, out->line, width, layout->width, sheet->grid.delimiter);
    for (size_t i = 0; i < layout->width; i++) {
        const struct mill_sheet_column *column = &layout->columns[i];
        const char *heading = mill_grid_cell(&sheet->grid, layout->header_row, i);
        const char *cell = mill_grid_cell(&sheet->grid, row, i);
        struct mill_notation notation = { .mark = layout->mark, .unit = column->unit };
        if (column->key == MILL_KEY_NONE) {
            carry_along(out, heading, i, cell);
        } else if (!mill_cell_is_blank(column->key, cell) &&
                   read_cell(out, column, cell, notation, err) != MILL_OK) {
            mill_error_prefix(err, "%s: line %" PRIu64 ", column '%s'", sheet->path, out->line, heading);
            return MILL_EDATA;
        }
    }
    return MILL_OK;
}

/* "#3" with a cut beside it is a test. "# note" is a comment, and so is a test behind "# ". */
static bool is_comment(const struct mill_grid *grid, size_t row)
{
    const char *first = mill_grid_cell(grid, row, 0);
    return first[0] == '#' && (first[1] == ' ' || mill_grid_width(grid, row) == 1);
}

/* Whatever is not safe in a file name on every system becomes %XX, so different ids never share a file. */
static enum mill_status name_own_file(struct mill_sheet_row *row, const char *id, struct mill_error *err)
{
    struct mill_text name = { 0 };
    for (const unsigned char *at = (const unsigned char *)id; *at; at++) {
        bool is_safe = isalnum(*at) || *at >= 0x80 || *at == '_' || (name.length > 0 && strchr("-.", *at));
        mill_text_printf(&name, is_safe ? "%c" : "%%%02X", *at);
    }
    mill_text_add(&name, ".wav");
    if (name.length < sizeof row->own_file)
        mill_format(row->own_file, sizeof row->own_file, "%s", mill_text_string(&name));
    enum mill_status status = name.failed ? MILL_FAIL_MEMORY(err) : MILL_OK;
    mill_text_free(&name);
    return status;
}

bool mill_sheet_force_path(const char *sheet_path, const struct mill_sheet_row *row, char path[MILL_PATH_MAX])
{
    const char *name = mill_has(&row->conditions, MILL_KEY_FORCE_FILE)
                           ? mill_text_of(&row->conditions, MILL_KEY_FORCE_FILE)
                           : row->own_file;
    mill_path_beside(sheet_path, name, path);
    return *name != '\0';
}

static bool names_file(const struct mill_sheet *sheet, enum mill_key_id key, const struct mill_value *value,
                       const char *path)
{
    if (!value->given || !value->text || strcmp(mill_keys[key].unit, "FILE") != 0)
        return false;
    char named[MILL_PATH_MAX];
    mill_path_beside(sheet->path, value->text, named);
    return mill_same_file(named, path);
}

bool mill_sheet_uses_file(const struct mill_sheet *sheet, const char *path)
{
    bool is_used = mill_same_file(sheet->path, path);
    for (size_t i = 0; i < sheet->count && !is_used; i++) {
        const struct mill_sheet_row *row = &sheet->rows[i];
        for (enum mill_key_id key = 0; key < MILL_KEY_COUNT; key++)
            is_used |= mill_key_is_column(key) && names_file(sheet, key, &row->conditions.value[key], path);
        for (size_t j = 0; j < row->placed_count; j++)
            is_used |= names_file(sheet, row->placed[j].key, &row->placed[j].value, path);
    }
    return is_used;
}

static enum mill_status settle_ids(struct mill_sheet *sheet, struct mill_error *err)
{
    enum mill_status status = MILL_OK;
    json_t *line_of = json_object();
    for (size_t i = 0; i < sheet->count && status == MILL_OK; i++) {
        struct mill_sheet_row *row = &sheet->rows[i];
        mill_format(row->numbered_id, sizeof row->numbered_id, "test-%zu", i + 1);
        if (!mill_has(&row->conditions, MILL_KEY_ID))
            status = mill_conditions_set(&row->conditions, MILL_KEY_ID, row->numbered_id,
                                         (struct mill_notation){ 0 }, err);
        const char *id = mill_text_of(&row->conditions, MILL_KEY_ID);
        if (status == MILL_OK)
            status = name_own_file(row, id, err);
        const json_t *earlier = json_object_get(line_of, id);
        if (earlier)
            status =
                MILL_FAIL(err, MILL_EDATA,
                          "%s: lines %lld and %" PRIu64
                          " both have the id '%s'; give each test its own id, and repeats the same group",
                          sheet->path, json_integer_value(earlier), row->line, id);
        mill_put_count(line_of, id, row->line);
    }
    json_decref(line_of);
    return status;
}

static enum mill_status read_tests(struct mill_sheet *sheet, struct mill_notes *notes, struct mill_error *err)
{
    struct mill_sheet_layout layout = { 0 };
    MILL_TRY(mill_sheet_layout_find(sheet, &layout, notes, err));

    size_t height = mill_grid_height(&sheet->grid);
    sheet->rows = calloc(height + 1, sizeof *sheet->rows);
    if (!sheet->rows)
        return MILL_FAIL_MEMORY(err);
    for (size_t row = layout.first_row; row < height; row++) {
        if (!is_comment(&sheet->grid, row))
            MILL_TRY(read_row(sheet, &layout, row, &sheet->rows[sheet->count++], err));
        else if (mill_grid_width(&sheet->grid, row) > layout.width / 2 + 1)
            mill_note(notes, MILL_NOTE_TEST_COMMENTED_OUT,
                      "%s: line %" PRIu64 " starts with '# ', so its test is left out", sheet->path,
                      mill_grid_line(&sheet->grid, row));
    }
    if (sheet->count == 0)
        return MILL_FAIL(err, MILL_EDATA, "%s: there is a header but no test; add a row for each test",
                         sheet->path);
    return settle_ids(sheet, err);
}

enum mill_status mill_sheet_read(const char *path, const struct mill_conditions *flags,
                                 struct mill_sheet *sheet, struct mill_notes *notes, struct mill_error *err)
{
    *sheet = (struct mill_sheet){ .path = path };
    if (mill_ends_with(path, ".xls") || mill_ends_with(path, ".ods"))
        return MILL_FAIL(err, MILL_EDATA,
                         "%s: this kind of workbook cannot be read; save the sheet as .xlsx or CSV", path);
    MILL_TRY(mill_grid_read(path, mill_is_key_heading, &sheet->grid, err));
    enum mill_status status = read_tests(sheet, notes, err);
    if (status != MILL_OK) {
        mill_sheet_free(sheet);
        return status;
    }
    for (size_t i = 0; i < sheet->count; i++)
        mill_conditions_fill(&sheet->rows[i].conditions, flags);
    return MILL_OK;
}

void mill_sheet_free(struct mill_sheet *sheet)
{
    for (size_t i = 0; i < sheet->count; i++) {
        json_decref(sheet->rows[i].extra);
        free(sheet->rows[i].placed);
    }
    free(sheet->rows);
    mill_grid_free(&sheet->grid);
    *sheet = (struct mill_sheet){ 0 };
}
