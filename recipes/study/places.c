/* The places of one test. */
#include <stdlib.h>

#include "recipes/keys/cutter.h"
#include "recipes/keys/path.h"
#include "recipes/study/comparison_parts.h"

static enum mill_status add_place(const struct mill_comparison_sources *sources,
                                  struct mill_test_comparison *comparison, const char *name,
                                  struct mill_error *err)
{
    struct mill_surface_place *grown =
        realloc(comparison->places, (comparison->place_count + 1) * sizeof *grown);
    if (!grown)
        return MILL_FAIL_MEMORY(err);
    comparison->places = grown;
    struct mill_conditions conditions = sources->reduction->conditions;
    mill_sheet_go_to_place(sources->inputs->row, name, &conditions);
    struct mill_runout runout =
        comparison->force.is_predicted ? comparison->cut.cutter.runout : mill_given_runout(&conditions);
    struct mill_notes notes = { 0 };
    enum mill_status status = mill_place_compare(sources->inputs->settings->sheet_path, name, &conditions,
                                                 runout, &grown[comparison->place_count++], &notes, err);
    mill_notes_add_all(&comparison->notes, name, &notes);
    mill_notes_free(&notes);
    return status;
}

static void compare_place(const struct mill_comparison_sources *sources,
                          struct mill_test_comparison *comparison, const char *name)
{
    struct mill_error cause;
    if (add_place(sources, comparison, name, &cause) == MILL_OK)
        return;
    if (*name)
        mill_error_prefix(&cause, "%s", name);
    mill_comparison_fail(sources, comparison, &cause);
}

void mill_compare_surfaces(const struct mill_comparison_sources *sources,
                           struct mill_test_comparison *comparison)
{
    const struct mill_test_inputs *inputs = sources->inputs;
    const struct mill_conditions *conditions = &sources->reduction->conditions;
    for (size_t i = 0; mill_sheet_place(inputs->row, i); i++)
        compare_place(sources, comparison, mill_sheet_place(inputs->row, i));
    if (mill_reduction_is_measured(inputs, sources->reduction) ||
        mill_comparison_has_failed(sources, comparison) || inputs->settings->is_lenient)
        return;
    if (mill_operation_of(conditions) == MILL_TROCHOIDAL) {
        compare_place(sources, comparison, "entry");
        compare_place(sources, comparison, "exit");
    } else if (mill_has(conditions, MILL_KEY_STEPOVER)) {
        compare_place(sources, comparison, "");
    }
}
