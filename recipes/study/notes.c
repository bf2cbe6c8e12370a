/* All the notes of a study, in one list. */
#include "recipes/study/study.h"

enum { IDS_NAMED_MAX = 8 };

/* `groups` holds { code, ids } under each message, so that the tests that share it are named together. */
static void join_group(json_t *groups, enum mill_note_code code, const char *message, const char *id)
{
    json_t *group = json_object_get(groups, message);
    if (!group) {
        group = mill_put_object(groups, message);
        mill_put_count(group, "code", code);
        mill_put_array(group, "ids");
    }
    json_array_append_new(mill_get(group, "ids"), mill_json_text(id));
}

static void gather_from_tests(const struct mill_study *study, bool errors, struct mill_notes *notes)
{
    json_t *groups = json_object();
    for (size_t i = 0; i < study->count; i++) {
        const struct mill_test *test = &study->tests[i];
        struct mill_notes own = { 0 };
        if (!errors)
            mill_test_gather_notes(test, &own);
        else if (mill_test_error(test))
            mill_note(&own, MILL_NOTE_NOT_EVALUATED, "%s", mill_test_error(test));
        for (size_t j = 0; j < own.count; j++)
            join_group(groups, own.note[j].code, own.note[j].message, mill_test_id(test));
        notes->failed |= own.failed;
        mill_notes_free(&own);
    }

    const char *message = NULL;
    json_t *group = NULL;
    json_object_foreach(groups, message, group) {
        enum mill_note_code code = (enum mill_note_code)json_integer_value(mill_get(group, "code"));
        const json_t *ids = mill_get(group, "ids");
        struct mill_text names = { 0 };
        size_t count = json_array_size(ids);
        for (size_t i = 0; i < count && i < IDS_NAMED_MAX; i++)
            mill_text_printf(&names, "%s%s", i ? ", " : "", json_string_value(json_array_get(ids, i)));
        if (count > IDS_NAMED_MAX)
            mill_text_printf(&names, " and %zu more", count - IDS_NAMED_MAX);
        mill_note(notes, code, "test%s %s%s: %s", count > 1 ? "s" : "", mill_text_string(&names),
                  errors ? " could not be evaluated" : "", message);
        mill_text_free(&names);
    }
    json_decref(groups);
}

void mill_study_gather_notes(const struct mill_study *study, struct mill_notes *notes)
{
    mill_notes_add_all(notes, "", &study->notes);
    gather_from_tests(study, true, notes);
    for (size_t i = 0; i < study->cutting.count; i++) {
        const struct mill_material_entry *entry = &study->cutting.entry[i];
        const char *name = entry->name;
        char place[MILL_MESSAGE_MAX / 4];
        mill_format(place, sizeof place, "calibration%s%s", *name ? " of " : "", name);
        if (entry->has_failed && (study->cutting.count > 1 || mill_study_failed_count(study) == 0))
            mill_note(notes, MILL_NOTE_CALIBRATION_FAILED, "%s failed: %s", place, entry->error.message);
        mill_notes_add_all(notes, place, &entry->notes);
    }
    gather_from_tests(study, false, notes);
}
