/* The places of one test. */
#include "recipes/study/test.h"
#include "recipes/surface/place.h"

static void compare_place(struct mill_test *test, const char *sheet_path, const char *place)
{
    struct mill_conditions conditions = test->conditions;
    mill_sheet_go_to_place(test->row, place, &conditions);
    if (test->is_predicted) {
        mill_conditions_set_number(&conditions, MILL_KEY_RUNOUT, test->cut.runout_mm);
        mill_conditions_set_number(&conditions, MILL_KEY_RUNOUT_ANGLE, test->cut.runout_angle_deg);
    }
    json_t *out = mill_append_object(test->surfaces);
    struct mill_notes notes = { 0 };
    struct mill_error cause;
    if (mill_place_compare(sheet_path, place, &conditions, out, mill_append_object(test->surface_curves),
                           &notes, &cause) != MILL_OK) {
        if (*place)
            mill_error_prefix(&cause, "%s", place);
        mill_test_fail(test, &cause);
    }
    test->has_unjudged_limit |= json_is_true(mill_get(out, "has_unjudged_limit"));
    mill_notes_add_all(&test->notes, place, &notes);
    mill_notes_free(&notes);
    const char *name = NULL;
    json_t *comparison = NULL;
    json_object_foreach(mill_get(out, "comparisons"), name, comparison) {
        char key[2 * MILL_PLACE_MAX];
        mill_format(key, sizeof key, "%s%s%s", name, *place ? "." : "", place);
        json_object_set(test->comparisons, key, comparison);
    }
}

void mill_test_compare_surfaces(struct mill_test *test, const char *sheet_path)
{
    for (size_t i = 0; mill_sheet_place(test->row, i); i++)
        compare_place(test, sheet_path, mill_sheet_place(test->row, i));
    if (mill_test_is_measured(test) || test->failed || test->is_lenient)
        return;
    if (mill_operation_of(&test->conditions) == MILL_TROCHOIDAL) {
        compare_place(test, sheet_path, "entry");
        compare_place(test, sheet_path, "exit");
    } else if (mill_has(&test->conditions, MILL_KEY_STEPOVER)) {
        compare_place(test, sheet_path, "");
    }
}
