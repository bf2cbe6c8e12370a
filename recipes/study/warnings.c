/* All that a study warns of, in one list. */
#include "recipes/study/study.h"

enum { IDS_NAMED_MAX = 8 };

static void note_sharer(json_t *ids_by_text, const char *text, const char *id)
{
    if (!json_object_get(ids_by_text, text))
        mill_put_array(ids_by_text, text);
    json_array_append_new(json_object_get(ids_by_text, text), mill_json_text(id));
}

static void gather_from_tests(const struct mill_study *study, bool errors, json_t *warnings)
{
    json_t *ids_by_text = json_object();
    for (size_t i = 0; i < study->count; i++) {
        const struct mill_test *test = &study->tests[i];
        json_t *error = mill_json_text(test->error.message);
        if (errors && test->failed)
            note_sharer(ids_by_text, json_string_value(error), mill_test_id(test));
        json_decref(error);
        for (size_t j = 0; !errors && j < json_array_size(test->warnings); j++)
            note_sharer(ids_by_text, json_string_value(json_array_get(test->warnings, j)),
                        mill_test_id(test));
    }
    const char *text = NULL;
    json_t *ids = NULL;
    json_object_foreach(ids_by_text, text, ids) {
        struct mill_text names = { 0 };
        size_t count = json_array_size(ids);
        for (size_t i = 0; i < count && i < IDS_NAMED_MAX; i++)
            mill_text_printf(&names, "%s%s", i ? ", " : "", json_string_value(json_array_get(ids, i)));
        if (count > IDS_NAMED_MAX)
            mill_text_printf(&names, " and %zu more", count - IDS_NAMED_MAX);
        mill_warn(warnings, "test%s %s%s: %s", count > 1 ? "s" : "", mill_text_string(&names),
                  errors ? " could not be evaluated" : "", text);
        mill_text_free(&names);
    }
    json_decref(ids_by_text);
}

void mill_study_gather_warnings(const struct mill_study *study, json_t *warnings)
{
    mill_warn_all(warnings, "", study->warnings);
    gather_from_tests(study, true, warnings);
    const json_t *materials = mill_get(study->calibration, "materials");
    for (size_t i = 0; i < json_array_size(materials); i++) {
        const json_t *material = json_array_get(materials, i);
        const char *name = mill_get_text(material, "material");
        char place[MILL_MESSAGE_MAX / 4];
        mill_format(place, sizeof place, "calibration%s%s", *name ? " of " : "", name);
        if (*mill_get_text(material, "error") &&
            (json_array_size(materials) > 1 || mill_study_failed_count(study) == 0))
            mill_warn(warnings, "%s failed: %s", place, mill_get_text(material, "error"));
        mill_warn_all(warnings, place, mill_get(material, "warnings"));
    }
    gather_from_tests(study, false, warnings);
}
