#include "recipes/keys/model_choice.h"

#include <math.h>

#include "recipes/keys/cutter.h"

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

struct mill_chosen_model mill_own_model(const struct mill_conditions *conditions)
{
    double value[MILL_COEFFICIENTS + MILL_EXPONENTS];
    for (enum mill_key_id key = MILL_KEY_KTC; key <= MILL_KEY_MA; key++)
        value[key - MILL_KEY_KTC] = mill_has(conditions, key) ? mill_number_of(conditions, key) : NAN;
    return (struct mill_chosen_model){ mill_force_model_make(value, &value[MILL_COEFFICIENTS]),
                                       mill_given_runout(conditions) };
}

struct mill_chosen_model mill_calibrated_model(const struct mill_conditions *conditions,
                                               const struct mill_calibration *calibration)
{
    struct mill_chosen_model chosen = { calibration->model, mill_given_runout(conditions) };
    struct mill_runout fitted = calibration->runout;
    bool has_own =
        mill_has(conditions, MILL_KEY_RUNOUT) && !isnan(mill_number_of(conditions, MILL_KEY_RUNOUT));
    if (has_own || !isfinite(fitted.length_mm))
        return chosen;
    chosen.runout.length_mm = fitted.length_mm;
    if (isfinite(fitted.angle_deg))
        chosen.runout.angle_deg = fitted.angle_deg;
    if (fitted.rubbing_mm > 0)
        chosen.runout.rubbing_mm = fitted.rubbing_mm;
    return chosen;
}

enum mill_status mill_chosen_coefficients(const struct mill_chosen_model *chosen,
                                          enum mill_operation operation, double k[MILL_COEFFICIENTS],
                                          struct mill_notes *notes, struct mill_error *err)
{
    bool lacks_runout = isnan(chosen->runout.length_mm) && operation != MILL_PLUNGE;
    if (lacks_runout && !isnan(chosen->force.k[MILL_KTC]))
        return MILL_FAIL(err, MILL_EDATA,
                         "runout is fit, but no calibration has fitted it; set runout to fit on recorded "
                         "calibration tests, or give a length");
    return mill_force_model_coefficients(&chosen->force, k, notes, err);
}

bool mill_fits_dynamometer(const struct mill_conditions *conditions)
{
    return mill_same_name(mill_text_of(conditions, MILL_KEY_DYNAMOMETER), "fit");
}
