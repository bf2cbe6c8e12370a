#include "recipes/report/folder/table_origin.h"

#include <string.h>

#include "base/number.h"
#include "formats/cells.h"
#include "formats/lines.h"

enum { TABLE_DIGITS = 10 };

/* results.json holds 15 digits, so the number that a table was rounded from lay within this share of it. */
#define JSON_ROUNDING 1e-14

static const char *last_part(const char *heading)
{
    const char *dot = strrchr(heading, '.');
    return dot ? dot + 1 : heading;
}

static void add_word(json_t *words, const char *word)
{
    json_object_set_nocheck(words, word, json_null());
}

static void add_number(json_t *words, double value)
{
    struct mill_text text = { 0 };
    mill_text_add_number(&text, value, TABLE_DIGITS);
    add_word(words, mill_text_string(&text));
    mill_text_free(&text);
}

static void add_words(json_t *words, json_t *value)
{
    const char *key = NULL;
    json_t *child = NULL;
    json_object_foreach(value, key, child) {
        add_word(words, last_part(key));
        add_words(words, child);
    }
    for (size_t i = 0; i < json_array_size(value); i++)
        add_words(words, json_array_get(value, i));
    if (json_is_string(value))
        add_word(words, json_string_value(value));
    if (json_is_number(value)) {
        add_number(words, json_number_value(value) * (1 - JSON_ROUNDING));
        add_number(words, json_number_value(value) * (1 + JSON_ROUNDING));
    }
}

json_t *mill_results_words(json_t *results)
{
    static const char *const only_in_tables[] = { "quantity", "coefficient", "x", "y", "z" };
    json_t *words = json_object();
    for (size_t i = 0; i < MILL_COUNT(only_in_tables); i++)
        add_word(words, only_in_tables[i]);
    add_words(words, results);
    return words;
}

/* Each of a report's tables has at least one of these columns. */
static bool is_telling(const char *heading)
{
    static const char *const telling[] = { "simulated", "in_sample", "basis", "power_w.measured",
                                           "power_w.predicted" };
    for (size_t i = 0; i < MILL_COUNT(telling); i++) {
        if (strcmp(heading, telling[i]) == 0)
            return true;
    }
    return false;
}

static bool is_header_made_of(const struct mill_cells *headings, const json_t *words)
{
    bool has_telling_column = false;
    for (size_t i = 0; i < headings->count; i++) {
        const char *heading = headings->cell[i];
        if (!strstr(heading, "extra.") && !json_object_get(words, last_part(heading)))
            return false;
        has_telling_column |= is_telling(heading);
    }
    return has_telling_column;
}

static bool is_row_made_of(const struct mill_cells *cells, const json_t *words)
{
    for (size_t i = 0; i < cells->count; i++) {
        double number = 0;
        if (mill_number_parse(cells->cell[i], '.', &number) && !json_object_get(words, cells->cell[i]))
            return false;
    }
    return true;
}

static bool are_lines_made_of(struct mill_lines *lines, struct mill_cells *cells, const json_t *words)
{
    size_t width = 0;
    struct mill_line line;
    struct mill_error ignored;
    while (mill_lines_next(lines, &line, &ignored) == MILL_OK) {
        if (!line.text)
            return true;
        /* A table that had lost its rows was written as one blank line. */
        if (!*line.text)
            continue;
        if (mill_cells_split(cells, line.text, ',', &ignored) != MILL_OK)
            return false;
        if (width == 0 && !is_header_made_of(cells, words))
            return false;
        if (width > 0 && (cells->count != width || !is_row_made_of(cells, words)))
            return false;
        width = cells->count;
    }
    return false;
}

bool mill_table_is_made_of(const char *path, const json_t *words)
{
    struct mill_lines *lines = NULL;
    struct mill_error ignored;
    if (mill_lines_open(path, &lines, &ignored) != MILL_OK)
        return false;
    mill_lines_join_quotes(lines);
    struct mill_cells cells = { 0 };
    bool is_made_of = are_lines_made_of(lines, &cells, words);
    mill_cells_free(&cells);
    mill_lines_close(lines);
    return is_made_of;
}
