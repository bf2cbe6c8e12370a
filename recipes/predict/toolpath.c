#include "recipes/predict/toolpath.h"

#include <math.h>

#include "analyze/models/paths/toolpath.h"
#include "recipes/keys/path.h"
#include "recipes/keys/speeds.h"

static enum mill_status check_keys(const struct mill_conditions *conditions, struct mill_notes *notes,
                                   struct mill_error *err)
{
    static const enum mill_key_id needed[] = { MILL_KEY_DIAMETER, MILL_KEY_AP, MILL_KEY_LENGTH,
                                               MILL_KEY_RPM };
    enum mill_operation operation = mill_operation_of(conditions);
    if (mill_has(conditions, MILL_KEY_OPERATION) && operation == MILL_STRAIGHT)
        return MILL_FAIL(err, MILL_EDATA,
                         "a straight cut needs no program; set operation to trochoidal or plunge");
    for (size_t i = 0; i < MILL_COUNT(needed); i++)
        MILL_TRY(mill_require(conditions, needed[i], err));
    double widest_mm = mill_number_of(conditions, MILL_KEY_DIAMETER) * (1 + MILL_LENGTH_SLACK);
    if (operation == MILL_PLUNGE && mill_number_of(conditions, MILL_KEY_SLOT_WIDTH) > widest_mm)
        return MILL_FAIL(err, MILL_EDATA, "a plunged slot is as wide as the tool; leave slot_width out");
    if (mill_has(conditions, MILL_KEY_AE))
        mill_note(notes, MILL_NOTE_KEY_NOT_USED, "ae is not used: step says how much each cycle takes");
    return mill_require_feed(conditions, err);
}

enum mill_status mill_program_of(const struct mill_conditions *conditions, struct mill_program *program,
                                 struct mill_notes *notes, struct mill_error *err)
{
    *program = (struct mill_program){ .safe_z_mm = mill_number_of(conditions, MILL_KEY_SAFE_HEIGHT),
                                      .diameter_mm = mill_number_of(conditions, MILL_KEY_DIAMETER),
                                      .tolerance_mm = mill_number_of(conditions, MILL_KEY_CHORD_TOLERANCE) };
    struct mill_speeds speeds;
    MILL_TRY(check_keys(conditions, notes, err));
    MILL_TRY(mill_speeds_of(conditions, NAN, &speeds, err));
    program->rpm = speeds.rpm;
    program->feed_mm_min = speeds.feed_mm_min;

    struct mill_path path;
    struct mill_slot slot = { .length_mm = mill_number_of(conditions, MILL_KEY_LENGTH),
                              .depth_mm = mill_number_of(conditions, MILL_KEY_AP) };
    if (mill_operation_of(conditions) == MILL_PLUNGE) {
        MILL_TRY(mill_plunge_step(conditions, &slot.plunge_step_mm, err));
    } else {
        MILL_TRY(mill_path_of(conditions, &path, err));
        slot.path = &path;
        if (mill_has(conditions, MILL_KEY_RETURN_LENGTH))
            mill_note(notes, MILL_NOTE_MODEL_APPROXIMATE,
                      "return_length describes no shape, so the path goes back along its loop");
    }
    return mill_toolpath_plan(&slot, program, err);
}
