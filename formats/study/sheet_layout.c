#include "formats/study/sheet_layout.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "base/unit.h"

#define NO_KEY "%s: column '%s' is no key, so it is only carried along; did you mean '%s'?"
enum { HEADER_SEARCH_ROWS = 50 };

const enum mill_key_id mill_placed_keys[] = { MILL_KEY_PROFILE_FILE, MILL_KEY_RA, MILL_KEY_WAVINESS,
                                              MILL_KEY_SCALLOP };

/* Understands "ap", "ap [in]", and a known unit joined on, as in "ap_mm" or "ap / mm". */
static struct mill_sheet_column read_plain_heading(const char *heading)
{
    char copy[MILL_HEADING_MAX];
    const char *name = NULL;
    const char *unit = NULL;
    mill_format(copy, sizeof copy, "%s", heading + (*heading == '#'));
    mill_unit_split(copy, &name, &unit);
    struct mill_sheet_column column = { .key = mill_key_find(name, true) };
    mill_format(column.unit, sizeof column.unit, "%s", strcmp(unit, "-") == 0 ? "" : unit);

    for (const char *joint = name; column.key == MILL_KEY_NONE && !*unit && *joint; joint++) {
        if (!strchr("_ /", *joint) || !mill_unit_is_known(joint + 1))
            continue;
        char stem[MILL_HEADING_MAX];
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
static struct mill_sheet_column read_heading(const char *heading)
{
    char copy[MILL_HEADING_MAX];
    char stem[2 * MILL_HEADING_MAX];
    const char *place = NULL;
    const char *unit = NULL;
    size_t length = strcspn(heading, ".");
    mill_format(copy, sizeof copy, "%s", heading + length + (heading[length] == '.'));
    mill_unit_split(copy, &place, &unit);
    mill_format(stem, sizeof stem, *unit ? "%.*s [%s]" : "%.*s%s", (int)length, heading, unit);
    struct mill_sheet_column column = read_plain_heading(stem);
    mill_format(column.place, sizeof column.place, "%s", place);
    for (size_t i = 0; i < MILL_COUNT(mill_placed_keys) && *place; i++) {
        if (column.key == mill_placed_keys[i])
            return column;
    }
    return read_plain_heading(heading);
}

bool mill_is_key_heading(const char *cell)
{
    return read_heading(cell).key != MILL_KEY_NONE;
}

static bool is_numeric(enum mill_key_id key)
{
    return key != MILL_KEY_NONE && (mill_keys[key].kind == MILL_NUMBER || mill_keys[key].kind == MILL_WHOLE);
}

/* People put a dash where a number does not apply. */
bool mill_cell_is_blank(enum mill_key_id key, const char *cell)
{
    return !*cell || (is_numeric(key) && (strcmp(cell, "-") == 0 || strcmp(cell, "–") == 0));
}

/* Title rows may stand above the header, so it is the early row that names the most keys. */
static enum mill_status find_header(const struct mill_sheet *sheet, struct mill_sheet_layout *layout,
                                    struct mill_error *err)
{
    size_t most = 0;
    for (size_t row = 0; row < HEADER_SEARCH_ROWS; row++) {
        size_t count = 0;
        for (size_t i = 0; i < mill_grid_width(&sheet->grid, row); i++)
            count += mill_is_key_heading(mill_grid_cell(&sheet->grid, row, i));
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

static void warn_if_misspelt(const struct mill_sheet *sheet, const char *heading, struct mill_notes *notes)
{
    char copy[MILL_HEADING_MAX];
    const char *name = NULL;
    const char *unit = NULL;
    mill_format(copy, sizeof copy, "%s", heading);
    mill_unit_split(copy, &name, &unit);
    enum mill_key_id near = mill_key_near(name, true);
    /* Lab sheets have a date, which is one letter from rate. */
    if (near != MILL_KEY_NONE && !mill_same_name(name, "date"))
        mill_note(notes, MILL_NOTE_UNKNOWN_COLUMN, NO_KEY, sheet->path, heading, mill_keys[near].name);
}

/* A column under another name that holds a key's own words, or whose name holds the key's, as "Runout TIR"
 * does. */
static bool stands_for(const struct mill_sheet *sheet, const struct mill_sheet_layout *layout, size_t column,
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

static void warn_of_unused_keys(const struct mill_sheet *sheet, const struct mill_sheet_layout *layout,
                                const char *const *heading_of, struct mill_notes *notes)
{
    for (size_t i = 0; i < layout->width; i++) {
        for (enum mill_key_id key = 0; layout->columns[i].key == MILL_KEY_NONE && mill_key_is_column(key);
             key++) {
            if (!heading_of[key] && stands_for(sheet, layout, i, key))
                mill_note(notes, MILL_NOTE_UNKNOWN_COLUMN, NO_KEY, sheet->path,
                          mill_grid_cell(&sheet->grid, layout->header_row, i), mill_keys[key].name);
        }
    }
}

/* People also call a column "Cut" that describes the cut in words. */
static bool holds_only_counts(const struct mill_sheet *sheet, const struct mill_sheet_layout *layout,
                              size_t column)
{
    for (size_t row = layout->first_row; row < mill_grid_height(&sheet->grid); row++) {
        const char *cell = mill_grid_cell(&sheet->grid, row, column);
        double number = 0;
        bool is_count = mill_number_parse_either(cell, &number) && number >= 1 && number == floor(number);
        if (!is_count && !mill_cell_is_blank(MILL_KEY_CUT, cell) &&
            *mill_grid_cell(&sheet->grid, row, 0) != '#')
            return false;
    }
    return true;
}

/* In a table of nothing but speeds, the one column in a unit of power is the power, whatever it is called. */
static void find_power_of_speeds(struct mill_sheet_layout *layout)
{
    size_t powers = 0;
    struct mill_sheet_column *power = NULL;
    for (struct mill_sheet_column *column = layout->columns; column < layout->columns + layout->width;
         column++) {
        double factor = 1;
        bool is_open = column->key == MILL_KEY_NONE || column->key == MILL_KEY_IDLE;
        if (is_open && *column->unit && mill_unit_factor(column->unit, "W", &factor)) {
            power = column;
            powers++;
        } else if (column->key != MILL_KEY_NONE && column->key != MILL_KEY_RPM &&
                   column->key != MILL_KEY_ID) {
            return;
        }
    }
    if (powers == 1)
        power->key = MILL_KEY_POWER;
}

static enum mill_status read_header(const struct mill_sheet *sheet, struct mill_sheet_layout *layout,
                                    struct mill_notes *notes, struct mill_error *err)
{
    const char *heading_of[MILL_KEY_COUNT] = { 0 };
    for (size_t i = 0; i < layout->width; i++) {
        const char *heading = mill_grid_cell(&sheet->grid, layout->header_row, i);
        struct mill_sheet_column column = read_heading(heading);
        if (column.key == MILL_KEY_CUT && !holds_only_counts(sheet, layout, i))
            column.key = MILL_KEY_NONE;
        layout->columns[i] = column;
        if (column.key == MILL_KEY_NONE) {
            if (!mill_is_key_heading(heading))
                warn_if_misspelt(sheet, heading, notes);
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
    warn_of_unused_keys(sheet, layout, heading_of, notes);
    return MILL_OK;
}

/* A row under the header with units, and nothing else, in its columns of numbers. */
static void read_unit_row(const struct mill_sheet *sheet, struct mill_sheet_layout *layout)
{
    struct mill_sheet_layout with_units = *layout;
    size_t found = 0;
    for (size_t i = 0; i < layout->width; i++) {
        char copy[MILL_HEADING_UNIT_MAX];
        const char *bare = NULL;
        const char *bracketed = NULL;
        mill_format(copy, sizeof copy, "%s", mill_grid_cell(&sheet->grid, layout->first_row, i));
        mill_unit_split(copy, &bare, &bracketed);
        const char *unit = *bare ? bare : bracketed;
        if (!is_numeric(layout->columns[i].key) || mill_cell_is_blank(layout->columns[i].key, unit))
            continue;
        if (!mill_unit_is_known(unit))
            return;
        mill_format(with_units.columns[i].unit, MILL_HEADING_UNIT_MAX, "%s", unit);
        found++;
    }
    if (found > 0) {
        *layout = with_units;
        layout->first_row++;
    }
}

/* The mark that the sheet's own numbers prove, which settles a number like "6.000". 0 if they prove none. */
static char find_decimal_mark(const struct mill_sheet *sheet, const struct mill_sheet_layout *layout)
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

enum mill_status mill_sheet_layout_find(const struct mill_sheet *sheet, struct mill_sheet_layout *layout,
                                        struct mill_notes *notes, struct mill_error *err)
{
    MILL_TRY(find_header(sheet, layout, err));
    MILL_TRY(read_header(sheet, layout, notes, err));
    find_power_of_speeds(layout);
    read_unit_row(sheet, layout);
    layout->mark = find_decimal_mark(sheet, layout);
    return MILL_OK;
}
