#include "recipes/force_file.h"

#include <math.h>
#include <stdlib.h>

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

static enum mill_status compensate(const char *path, struct mill_forces *forces, json_t *warnings,
                                   struct mill_error *err)
{
    struct mill_response *response = malloc(sizeof *response);
    enum mill_status status = response ? mill_response_read(path, response, err) : MILL_FAIL_MEMORY(err);
    const struct mill_axis_response *of_axis[MILL_AXES] = { NULL };
    for (size_t axis = 0; axis < forces->axes.count && status == MILL_OK; axis++) {
        of_axis[axis] = mill_response_of(response, forces->axes.name[axis]);
        forces->simulated |= response->simulated;
        if (!of_axis[axis])
            mill_warn(warnings, "the response has no taps for channel %s, so that is not compensated",
                      forces->axes.name[axis]);
    }
    for (size_t i = 0; i < forces->cut_count && status == MILL_OK; i++) {
        if (isfinite(forces->cuts[i].speed.rpm) && forces->cuts[i].cycle.count == 0)
            mill_measured_cut_compensate(&forces->cuts[i], of_axis);
        else
            mill_warn(
                warnings,
                "only a steady revolution can be compensated, so dynamometer is not used; set bandwidth");
    }
    free(response);
    return status;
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
    if (status != MILL_OK || !mill_has(conditions, MILL_KEY_DYNAMOMETER) || mill_fits_dynamometer(conditions))
        return status;
    return compensate(mill_text_of(conditions, MILL_KEY_DYNAMOMETER), forces, warnings, err);
}

bool mill_fits_dynamometer(const struct mill_conditions *conditions)
{
    return mill_same_name(mill_text_of(conditions, MILL_KEY_DYNAMOMETER), "fit");
}
