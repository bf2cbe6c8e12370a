#include "recipes/keys/model_choice.h"

#include <math.h>

enum mill_model_source mill_model_choose(const struct mill_conditions *conditions)
{
    if (mill_has(conditions, MILL_KEY_KTC) && !mill_has(conditions, MILL_KEY_ROLE))
        return MILL_MODEL_OWN;
    return MILL_MODEL_CALIBRATED;
}

static void note_stray_coefficients(const struct mill_conditions *conditions, struct mill_notes *notes)
{
    for (enum mill_key_id key = MILL_KEY_KTC; key <= MILL_KEY_MA; key++) {
        if (mill_has(conditions, key))
            mill_note(notes, MILL_NOTE_COEFFICIENTS_OVERRIDDEN,
                      "%s is not used, because the force model is taken whole from the calibration; to use "
                      "your own model, give ktc and all its other coefficients",
                      mill_keys[key].name);
    }
}

void mill_model_choice_note(const struct mill_conditions *conditions, enum mill_calibration_origin origin,
                            struct mill_notes *notes)
{
    bool is_saved = origin == MILL_CALIBRATION_SAVED;
    if (mill_model_choose(conditions) == MILL_MODEL_OWN) {
        if (is_saved)
            mill_note(notes, MILL_NOTE_COEFFICIENTS_OVERRIDDEN,
                      "its own coefficients are used, not those of --calibration; to use the calibration, "
                      "leave ktc out, or give the test a role");
    } else if (mill_has(conditions, MILL_KEY_KTC)) {
        mill_note(notes, MILL_NOTE_COEFFICIENTS_OVERRIDDEN,
                  "the fitted coefficients are used, not the given ones; to judge those, %s",
                  is_saved ? "leave --calibration out" : "take the role calibrate off every test");
    } else {
        note_stray_coefficients(conditions, notes);
    }
}

struct mill_force_model mill_force_model_of(const struct mill_conditions *conditions,
                                            const struct mill_calibration *calibration)
{
    return calibration ? calibration->model : mill_force_model_from_conditions(conditions);
}

void mill_conditions_take_runout(struct mill_conditions *conditions, struct mill_runout runout)
{
    bool has_own = mill_has(conditions, MILL_KEY_RUNOUT) && !mill_is(conditions, MILL_KEY_RUNOUT, "fit");
    if (has_own || !isfinite(runout.length_mm))
        return;
    mill_conditions_set_number(conditions, MILL_KEY_RUNOUT, runout.length_mm);
    if (isfinite(runout.angle_deg))
        mill_conditions_set_number(conditions, MILL_KEY_RUNOUT_ANGLE, runout.angle_deg);
    if (runout.rubbing_mm > 0)
        mill_conditions_set_number(conditions, MILL_KEY_RUBBING, runout.rubbing_mm);
}
