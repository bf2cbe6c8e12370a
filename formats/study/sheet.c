#include "formats/study/sheet.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "formats/cells.h"
#include "formats/number.h"
#include "formats/unit.h"

#define NO_KEY "%s: column '%s' is no key, so it is only carried along; did you mean '%s'?"
enum { HEADING_MAX = 256, UNIT_MAX = 32, HEADER_SEARCH_ROWS = 50 };

struct column {
    enum mill_key_id key;
    char unit[UNIT_MAX], place[MILL_PLACE_MAX];
};

static const enum mill_key_id placed_keys[] = { MILL_KEY_PROFILE_FILE, MILL_KEY_RA, MILL_KEY_WAVINESS,
                                                MILL_KEY_SCALLOP };

struct layout {
    size_t header_row, first_row, width;
    char mark;
    struct column columns[MILL_CELLS_MAX];
};

/* Understands "ap", "ap [in]", and a known unit joined on, as in "ap_mm" or "ap / mm". */
static struct column read_plain_heading(const char *heading)
{
    char copy[HEADING_MAX];
    const char *name = NULL;
    const char *unit = NULL;
    mill_format(copy, sizeof copy, "%s", heading + (*heading == '#'));
    mill_unit_split(copy, &name, &unit);
    struct column column = { .key = mill_key_find(name, true) };
    mill_format(column.unit, sizeof column.unit, "%s", strcmp(unit, "-") == 0 ? "" : unit);

    for (const char *joint = name; column.key == MILL_KEY_NONE && !*unit && *joint; joint++) {
        if (!strchr("_ /", *joint) || !mill_unit_is_known(joint + 1))
            continue;
        char stem[HEADING_MAX];
        mill_format(stem, sizeof stem, "%.*s", (int)(joint - name), name);
        enum mill_key_id key = mill_key_find(stem, true);
        double factor = 1;
        if (key != MILL_KEY_NONE && mill_unit_factor(joint + 1, mill_keys[key].unit, &factor)) {
            column.key = key;
            mill_format(column.unit, sizeof column.unit, "%s", joint + 1);
        }
    }
    return column;
}

/* The unit may stand before the place or after it. */
static struct column read_heading(const char *heading)
{
    char copy[HEADING_MAX];
    char stem[2 * HEADING_MAX];
    const char *place = NULL;
    const char *unit = NULL;
    size_t length = strcspn(heading, ".");
    mill_format(copy, sizeof copy, "%s", heading + length + (heading[length] == '.'));
    mill_unit_split(copy, &place, &unit);
    mill_format(stem, sizeof stem, *unit ? "%.*s [%s]" : "%.*s%s", (int)length, heading, unit);
    struct column column = read_plain_heading(stem);
    mill_format(column.place, sizeof column.place, "%s", place);
    for (size_t i = 0; i < MILL_COUNT(placed_keys) && *place; i++) {
        if (column.key == placed_keys[i])
            return column;
    }
    return read_plain_heading(heading);
}

static bool is_key_heading(const char *cell)
{
    return read_heading(cell).key != MILL_KEY_NONE;
}

static bool is_numeric(enum mill_key_id key)
{
    return key != MILL_KEY_NONE && (mill_keys[key].kind == MILL_NUMBER || mill_keys[key].kind == MILL_WHOLE);
}

/* People put a dash where a number does not apply. */
static bool is_blank(enum mill_key_id key, const char *cell)
{
    return !*cell || (is_numeric(key) && (strcmp(cell, "-") == 0 || strcmp(cell, "–") == 0));
}

/* Title rows may stand above the header, so it is the early row that names the most keys. */
static enum mill_status find_header(const struct mill_sheet *sheet, struct layout *layout,
                                    struct mill_error *err)
{
    size_t most = 0;
    for (size_t row = 0; row < HEADER_SEARCH_ROWS; row++) {
        size_t count = 0;
        for (size_t i = 0; i < mill_grid_width(&sheet->grid, row); i++)
            count += is_key_heading(mill_grid_cell(&sheet->grid, row, i));
        if (count > most) {
            most = count;
            layout->header_row = row;
        }
    }
    if (most == 0)
        return MILL_FAIL(err, MILL_EDATA,
                         "%s: no row names any key; start the sheet with a header such as "
                         "id,force_file,diameter,flutes,helix,rpm,feed,ap,ae",
                         sheet->path);
    layout->first_row = layout->header_row + 1;
    layout->width = mill_grid_width(&sheet->grid, layout->header_row);
    return MILL_OK;
}

static void warn_if_misspelt(const struct mill_sheet *sheet, const char *heading, json_t *warnings)
{
    char copy[HEADING_MAX];
    const char *name = NULL;
    const char *unit = NULL;
    mill_format(copy, sizeof copy, "%s", heading);
    mill_unit_split(copy, &name, &unit);
    enum mill_key_id near = mill_key_near(name, true);
    /* Lab sheets have a date, which is one letter from rate. */
    if (near != MILL_KEY_NONE && !mill_same_name(name, "date"))
        mill_warn(warnings, NO_KEY, sheet->path, heading, mill_keys[near].name);
}

/* A column under another name that holds a key's own words, or whose name holds the key's, as "Runout TIR"
 * does. */
static bool stands_for(const struct mill_sheet *sheet, const struct layout *layout, size_t column,
                       enum mill_key_id key)
{
    const char *heading = mill_grid_cell(&sheet->grid, layout->header_row, column);
    if (mill_keys[key].kind != MILL_CHOICE)
        return is_numeric(key) && strlen(mill_keys[key].name) > 5 && strcasestr(heading, mill_keys[key].name);
    bool has_words = false;
    for (size_t row = layout->first_row; row < mill_grid_height(&sheet->grid); row++) {
        char word[MILL_WORD_MAX];
        const char *cell = mill_grid_cell(&sheet->grid, row, column);
        if (*cell && !mill_key_word(key, cell, word))
            return false;
        has_words |= *cell && strcmp(word, "none") != 0 && !mill_same_name(cell, "true");
    }
    return has_words;
}

static void warn_of_unused_keys(const struct mill_sheet *sheet, const struct layout *layout,
                                const char *const *heading_of, json_t *warnings)
{
    for (size_t i = 0; i < layout->width; i++) {
        for (enum mill_key_id key = 0; layout->columns[i].key == MILL_KEY_NONE && mill_key_is_column(key);
             key++) {
            if (!heading_of[key] && stands_for(sheet, layout, i, key))
                mill_warn(warnings, NO_KEY, sheet->path, mill_grid_cell(&sheet->grid, layout->header_row, i),
                          mill_keys[key].name);
        }
    }
}

static enum mill_status read_header(const struct mill_sheet *sheet, struct layout *layout, json_t *warnings,
                                    struct mill_error *err)
{
    const char *heading_of[MILL_KEY_COUNT] = { 0 };
    for (size_t i = 0; i < layout->width; i++) {
        const char *heading = mill_grid_cell(&sheet->grid, layout->header_row, i);
        struct column column = read_heading(heading);
        layout->columns[i] = column;
        if (column.key == MILL_KEY_NONE) {
            warn_if_misspelt(sheet, heading, warnings);
            continue;
        }
        const struct mill_key *key = &mill_keys[column.key];
        for (size_t earlier = 0; earlier < i; earlier++) {
            if (layout->columns[earlier].key == column.key &&
                mill_same_name(layout->columns[earlier].place, column.place))
                return MILL_FAIL(err, MILL_EDATA,
                                 "%s: columns '%s' and '%s' both give %s; remove or rename one", sheet->path,
                                 mill_grid_cell(&sheet->grid, layout->header_row, earlier), heading,
                                 key->name);
        }
        heading_of[column.key] = heading;
        double factor = 1;
        if (is_numeric(column.key) && *column.unit && !mill_unit_factor(column.unit, key->unit, &factor))
            return MILL_FAIL(err, MILL_EDATA,
                             "%s: column '%s' gives %s, which cannot be in '%s'; %s%s, or rename the column",
                             sheet->path, heading, key->name, column.unit,
                             *key->unit ? "use " : "drop the unit", key->unit);
    }
    warn_of_unused_keys(sheet, layout, heading_of, warnings);
    return MILL_OK;
}

/* A row under the header with units, and nothing else, in its columns of numbers. */
static void read_unit_row(const struct mill_sheet *sheet, struct layout *layout)
{
    struct layout with_units = *layout;
    size_t found = 0;
    for (size_t i = 0; i < layout->width; i++) {
        char copy[UNIT_MAX];
        const char *bare = NULL;
        const char *bracketed = NULL;
        mill_format(copy, sizeof copy, "%s", mill_grid_cell(&sheet->grid, layout->first_row, i));
        mill_unit_split(copy, &bare, &bracketed);
        const char *unit = *bare ? bare : bracketed;
        if (!is_numeric(layout->columns[i].key) || is_blank(layout->columns[i].key, unit))
            continue;
        if (!mill_unit_is_known(unit))
            return;
        mill_format(with_units.columns[i].unit, UNIT_MAX, "%s", unit);
        found++;
    }
    if (found > 0) {
        *layout = with_units;
        layout->first_row++;
    }
}

/* The mark that the sheet's own numbers prove, which settles a number like "6.000". 0 if they prove none. */
static char find_decimal_mark(const struct mill_sheet *sheet, const struct layout *layout)
{
    bool points = false;
    bool commas = false;
    bool any_comma = false;
    for (size_t row = layout->first_row; row < mill_grid_height(&sheet->grid); row++) {
        for (size_t i = 0; i < layout->width; i++) {
            const char *cell = is_numeric(layout->columns[i].key) ? mill_grid_cell(&sheet->grid, row, i) : "";
            points |= mill_number_mark(cell) == '.';
            commas |= mill_number_mark(cell) == ',';
            any_comma |= strchr(cell, ',') != NULL;
        }
    }
    if (points != commas)
        return points ? '.' : ',';
    return any_comma || sheet->grid.delimiter == ';' ? 0 : '.';
}

static void carry_along(struct mill_sheet_row *out, const char *heading, size_t column, const char *cell)
{
    char name[HEADING_MAX + 32];
    mill_format(name, sizeof name, "%s", heading);
    if (!*heading || json_object_get(out->extra, name))
        mill_format(name, sizeof name, "%s%scolumn %zu", heading, *heading ? ", " : "", column + 1);
    if (*heading || *cell)
        mill_put_text(out->extra, name, cell);
}

static enum mill_status read_cell(struct mill_sheet_row *out, const struct column *column, const char *cell,
                                  struct mill_notation notation, struct mill_error *err)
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
    for (size_t i = 0; i < MILL_COUNT(placed_keys); i++)
        has_unnamed |= mill_has(&row->conditions, placed_keys[i]);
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
    for (size_t i = 0; i < MILL_COUNT(placed_keys) && *place; i++)
        mill_conditions_unset(conditions, placed_keys[i]);
    for (size_t i = 0; i < row->placed_count; i++) {
        if (mill_same_name(row->placed[i].place, place))
            conditions->value[row->placed[i].key] = row->placed[i].value;
    }
}

static enum mill_status read_row(const struct mill_sheet *sheet, const struct layout *layout, size_t row,
                                 struct mill_sheet_row *out, struct mill_error *err)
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
        const struct column *column = &layout->columns[i];
        const char *heading = mill_grid_cell(&sheet->grid, layout->header_row, i);
        const char *cell = mill_grid_cell(&sheet->grid, row, i);
        struct mill_notation notation = { .mark = layout->mark, .unit = column->unit };
        if (column->key == MILL_KEY_NONE) {
            carry_along(out, heading, i, cell);
        } else if (!is_blank(column->key, cell) && read_cell(out, column, cell, notation, err) != MILL_OK) {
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
static void name_own_file(struct mill_sheet_row *row, const char *id)
{
    struct mill_text name = { 0 };
    for (const unsigned char *at = (const unsigned char *)id; *at; at++) {
        bool is_safe = isalnum(*at) || *at >= 0x80 || *at == '_' || (name.length > 0 && strchr("-.", *at));
        mill_text_printf(&name, is_safe ? "%c" : "%%%02X", *at);
    }
    mill_text_add(&name, ".wav");
    if (name.length < sizeof row->own_file)
        mill_format(row->own_file, sizeof row->own_file, "%s", mill_text_string(&name));
    mill_text_free(&name);
}

bool mill_sheet_force_path(const char *sheet_path, const struct mill_sheet_row *row, char path[MILL_PATH_MAX])
{
    const char *name = mill_has(&row->conditions, MILL_KEY_FORCE_FILE)
                           ? mill_text_of(&row->conditions, MILL_KEY_FORCE_FILE)
                           : row->own_file;
    mill_path_beside(sheet_path, name, path);
    return *name != '\0';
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
        name_own_file(row, id);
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

static enum mill_status read_tests(struct mill_sheet *sheet, json_t *warnings, struct mill_error *err)
{
    struct layout layout = { 0 };
    MILL_TRY(find_header(sheet, &layout, err));
    MILL_TRY(read_header(sheet, &layout, warnings, err));
    read_unit_row(sheet, &layout);
    layout.mark = find_decimal_mark(sheet, &layout);

    size_t height = mill_grid_height(&sheet->grid);
    sheet->rows = calloc(height + 1, sizeof *sheet->rows);
    if (!sheet->rows)
        return MILL_FAIL_MEMORY(err);
    for (size_t row = layout.first_row; row < height; row++) {
        if (!is_comment(&sheet->grid, row))
            MILL_TRY(read_row(sheet, &layout, row, &sheet->rows[sheet->count++], err));
        else if (mill_grid_width(&sheet->grid, row) > layout.width / 2 + 1)
            mill_warn(warnings, "%s: line %" PRIu64 " starts with '# ', so its test is left out", sheet->path,
                      mill_grid_line(&sheet->grid, row));
    }
    if (sheet->count == 0)
        return MILL_FAIL(err, MILL_EDATA, "%s: there is a header but no test; add a row for each test",
                         sheet->path);
    return settle_ids(sheet, err);
}

enum mill_status mill_sheet_read(const char *path, const struct mill_conditions *flags,
                                 struct mill_sheet *sheet, json_t *warnings, struct mill_error *err)
{
    *sheet = (struct mill_sheet){ .path = path };
    if (mill_ends_with(path, ".xls") || mill_ends_with(path, ".ods"))
        return MILL_FAIL(err, MILL_EDATA,
                         "%s: this kind of workbook cannot be read; save the sheet as .xlsx or CSV", path);
    MILL_TRY(mill_grid_read(path, is_key_heading, &sheet->grid, err));
    enum mill_status status = read_tests(sheet, warnings, err);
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
