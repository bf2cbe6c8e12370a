#include "recipes/force_file.h"

#include <math.h>

static void take_stored_conditions(const struct mill_recording *recording, struct mill_conditions *conditions,
                                   json_t *warnings)
{
    struct mill_conditions stored = { 0 };
    mill_conditions_from_json(&stored, mill_get(recording->metadata, "conditions"));
    for (enum mill_key_id id = 0; id < MILL_KEY_COUNT; id++) {
        if (mill_keys[id].group < MILL_GROUP_CUT || mill_keys[id].group > MILL_GROUP_TOOL)
            mill_conditions_unset(&stored, id);
        double given = mill_number_of(conditions, id);
        double recorded = mill_number_of(&stored, id);
        if (mill_has(conditions, id) && mill_has(&stored, id) &&
            fabs(given - recorded) > 1e-3 * fabs(recorded))
            mill_warn(warnings,
                      "%s is given as %g, which is used, but the file was recorded with %g; check that it is "
                      "the right file",
                      mill_keys[id].name, given, recorded);
    }
    mill_conditions_fill(conditions, &stored);
}

enum mill_status mill_force_file_measure(const char *path, struct mill_conditions *conditions,
                                         struct mill_forces *forces, json_t *warnings, struct mill_error *err)
{
    *forces = (struct mill_forces){ 0 };
    struct mill_recording *recording = NULL;
    MILL_TRY(mill_recording_open_with(path, mill_open_options_of(conditions), &recording, warnings, err));
    take_stored_conditions(recording, conditions, warnings);
    enum mill_status status = mill_forces_measure(recording, conditions, forces, warnings, err);
    mill_recording_close(recording);
    return status;
}
