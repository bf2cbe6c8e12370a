#include "recipes/results/cut_notes.h"

#include <string.h>

#include "base/text.h"

enum { NUMBERS_NAMED_MAX = 6 };

/* The cuts that have a note of one code. */
struct sharers {
    size_t count, last_number;
    size_t numbers[NUMBERS_NAMED_MAX];
    const char *message; /* of the first cut that has it */
    bool messages_differ;
};

static void add_sharer(struct sharers *sharers, size_t number, const char *message)
{
    if (sharers->count == 0)
        sharers->message = message;
    if (number == sharers->last_number)
        return;
    sharers->messages_differ |= strcmp(message, sharers->message) != 0;
    if (sharers->count < NUMBERS_NAMED_MAX)
        sharers->numbers[sharers->count] = number;
    sharers->count++;
    sharers->last_number = number;
}

static void note_sharers(struct mill_notes *notes, enum mill_note_code code, const struct sharers *sharers)
{
    struct mill_text names = { 0 };
    for (size_t i = 0; i < sharers->count && i < NUMBERS_NAMED_MAX; i++)
        mill_text_printf(&names, "%s%zu", i > 0 ? ", " : "", sharers->numbers[i]);
    if (sharers->count > NUMBERS_NAMED_MAX)
        mill_text_printf(&names, " and %zu more", sharers->count - NUMBERS_NAMED_MAX);
    if (sharers->messages_differ)
        mill_text_printf(&names, " (the numbers are those of cut %zu)", sharers->numbers[0]);
    mill_note(notes, code, "cut%s %s: %s", sharers->count > 1 ? "s" : "", mill_text_string(&names),
              sharers->message);
    mill_text_free(&names);
}

static void gather_notes(struct mill_notes *notes, const json_t *cuts)
{
    if (json_array_size(cuts) == 1) {
        mill_notes_from_json(notes, json_array_get(cuts, 0));
        return;
    }
    struct sharers by_code[MILL_NOTE_CODE_COUNT] = { 0 };
    for (size_t i = 0; i < json_array_size(cuts); i++) {
        const json_t *cut = json_array_get(cuts, i);
        const json_t *own = mill_get(cut, "notes");
        for (size_t k = 0; k < json_array_size(own); k++) {
            const json_t *note = json_array_get(own, k);
            add_sharer(&by_code[mill_note_code_find(mill_get_text(note, "code"))],
                       (size_t)mill_get_number(cut, "cut"), mill_get_text(note, "message"));
        }
    }
    for (enum mill_note_code code = 0; code < MILL_NOTE_CODE_COUNT; code++) {
        if (by_code[code].count > 0)
            note_sharers(notes, code, &by_code[code]);
    }
}

void mill_put_cuts(json_t *result, json_t *cuts, struct mill_notes *notes)
{
    for (size_t i = 0; i < json_array_size(cuts) && !mill_notes_are_trusted(notes); i++)
        mill_put_flag(json_array_get(cuts, i), "trusted", false);
    gather_notes(notes, cuts);
    mill_put_flag(result, "trusted", mill_notes_are_trusted(notes));
    json_object_set(result, "cuts", cuts);
}
