#include "recipes/keys/path.h"

enum mill_operation mill_operation_of(const struct mill_conditions *conditions)
{
    if (mill_is(conditions, MILL_KEY_OPERATION, "plunge"))
        return MILL_PLUNGE;
    return mill_is(conditions, MILL_KEY_OPERATION, "trochoidal") ? MILL_TROCHOIDAL : MILL_STRAIGHT;
}

enum mill_status mill_plunge_step(const struct mill_conditions *conditions, double *step_mm,
                                  struct mill_error *err)
{
    MILL_TRY(mill_require(conditions, MILL_KEY_STEP, err));
    *step_mm = mill_number_of(conditions, MILL_KEY_STEP);
    double diameter_mm = mill_number_of(conditions, MILL_KEY_DIAMETER);
    if (*step_mm >= diameter_mm)
        return MILL_FAIL(
            err, MILL_EDATA,
            "step (%g mm) is not under the diameter (%g mm), so material is left standing; lower it",
            *step_mm, diameter_mm);
    return MILL_OK;
}

enum mill_status mill_path_of(const struct mill_conditions *conditions, struct mill_path *path,
                              struct mill_error *err)
{
    MILL_TRY(mill_require(conditions, MILL_KEY_DIAMETER, err));
    MILL_TRY(mill_require(conditions, MILL_KEY_SLOT_WIDTH, err));
    MILL_TRY(mill_require(conditions, MILL_KEY_STEP, err));
    struct mill_path_plan plan = {
        .diameter_mm = mill_number_of(conditions, MILL_KEY_DIAMETER),
        .slot_width_mm = mill_number_of(conditions, MILL_KEY_SLOT_WIDTH),
        .step_mm = mill_number_of(conditions, MILL_KEY_STEP),
        .aspect = mill_number_of(conditions, MILL_KEY_ASPECT),
        .linear_mm = mill_number_of(conditions, MILL_KEY_LINEAR),
        .return_length_mm = mill_number_of(conditions, MILL_KEY_RETURN_LENGTH),
        .is_circular = mill_is(conditions, MILL_KEY_PATH, "circular"),
        .is_up_milling = mill_is(conditions, MILL_KEY_DIRECTION, "up"),
    };
    return mill_path_make(&plan, path, err);
}
