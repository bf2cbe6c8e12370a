/* The places of one test. */
#include <stdlib.h>

#include "recipes/keys/cutter.h"
#include "recipes/keys/path.h"
#include "recipes/study/place.h"
#include "recipes/study/test.h"

static void compare_place(struct mill_test *test, const char *sheet_path, const char *name)
{
    struct mill_error cause;
    struct mill_surface_place *grown = realloc(test->places, (test->place_count + 1) * sizeof *grown);
    if (!grown) {
        (void)MILL_FAIL_MEMORY(&cause);
        mill_test_fail(test, &cause);
        return;
    }
    test->places = grown;
    struct mill_surface_place *place = &grown[test->place_count++];

    struct mill_conditions conditions = test->conditions;
    mill_sheet_go_to_place(test->row, name, &conditions);
    struct mill_runout runout = test->is_predicted ? test->cut.cutter.runout : mill_given_runout(&conditions);
    struct mill_notes notes = { 0 };
    if (mill_place_compare(sheet_path, name, &conditions, runout, place, &notes, &cause) != MILL_OK) {
        if (*name)
            mill_error_prefix(&cause, "%s", name);
        mill_test_fail(test, &cause);
    }
    mill_notes_add_all(&test->notes, name, &notes);
    mill_notes_free(&notes);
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
