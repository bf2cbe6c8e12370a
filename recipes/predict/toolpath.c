#include "recipes/predict/toolpath.h"

#include <math.h>

#include "analyze/models/finishing/pass.h"
#include "analyze/models/paths/toolpath.h"
#include "recipes/keys/finishing.h"
#include "recipes/keys/key_use.h"
#include "recipes/keys/path.h"
#include "recipes/keys/speeds.h"

static bool is_raster(const struct mill_conditions *conditions)
{
    bool has_passes = mill_has(conditions, MILL_KEY_STEPOVER) || mill_has(conditions, MILL_KEY_SCALLOP);
    bool may_be_trochoid = !mill_has(conditions, MILL_KEY_OPERATION) && mill_has(conditions, MILL_KEY_STEP);
    return has_passes && mill_operation_of(conditions) == MILL_STRAIGHT && !may_be_trochoid;
}

static bool is_slot(const struct mill_conditions *conditions)
{
    return !is_raster(conditions);
}

static const struct mill_neglect neglected[] = {
    { MILL_KEY_LIST(MILL_KEY_AE, MILL_KEY_STEPOVER, MILL_KEY_SCALLOP), is_slot,
      "step says how much each cycle takes" },
    { MILL_KEY_LIST(MILL_KEY_LEAD, MILL_KEY_TILT, MILL_KEY_WIDTH), is_slot,
      "it belongs to a raster; give stepover in place of step for one" },
    { MILL_KEY_LIST(MILL_KEY_AE, MILL_KEY_STEP, MILL_KEY_SLOT_WIDTH, MILL_KEY_PATH, MILL_KEY_ASPECT,
                    MILL_KEY_LINEAR, MILL_KEY_RETURN_LENGTH),
      is_raster, "a raster is given by stepover and width" },
    { 0 },
};

static enum mill_status check_keys(const struct mill_conditions *conditions, struct mill_notes *notes,
                                   struct mill_error *err)
{
    static const enum mill_key_id needed[] = { MILL_KEY_DIAMETER, MILL_KEY_AP, MILL_KEY_LENGTH,
                                               MILL_KEY_RPM };
    enum mill_operation operation = mill_operation_of(conditions);
    if (mill_has(conditions, MILL_KEY_OPERATION) && operation == MILL_STRAIGHT && !is_raster(conditions))
        return MILL_FAIL(err, MILL_EDATA,
                         "a straight cut needs no program; set operation to trochoidal or plunge, or give "
                         "stepover for a raster");
    for (size_t i = 0; i < MILL_COUNT(needed); i++)
        MILL_TRY(mill_require(conditions, needed[i], err));
    double widest_mm = mill_number_of(conditions, MILL_KEY_DIAMETER) * (1 + MILL_LENGTH_SLACK);
    if (operation == MILL_PLUNGE && mill_number_of(conditions, MILL_KEY_SLOT_WIDTH) > widest_mm)
        return MILL_FAIL(err, MILL_EDATA, "a plunged slot is as wide as the tool; leave slot_width out");
    mill_note_neglected_keys(conditions, neglected, notes);
    return mill_require_feed(conditions, err);
}

static enum mill_status plan_raster(const struct mill_conditions *conditions, struct mill_program *program,
                                    struct mill_error *err)
{
    struct mill_passes passes;
    MILL_TRY(mill_passes_of(conditions, MILL_KEY_NONE, &passes, err));
    MILL_TRY(mill_require(conditions, MILL_KEY_WIDTH, err));
    const struct mill_posture *posture = &passes.posture;
    if (posture->curvature != 0)
        return MILL_FAIL(err, MILL_EDATA, "a raster is written for a flat face; leave surface_radius out");
    struct mill_tool_frame frame = mill_tool_frame_of(posture);
    double lowest_mm[3];
    mill_lowest_point(posture, lowest_mm);
    double corner_mm = posture->cutter.corner_radius_mm;
    struct mill_raster raster = {
        .length_mm = mill_number_of(conditions, MILL_KEY_LENGTH),
        .width_mm = mill_number_of(conditions, MILL_KEY_WIDTH),
        .depth_mm = mill_number_of(conditions, MILL_KEY_AP),
        .stepover_mm = passes.stepover_mm,
        .down_milling = !mill_is(conditions, MILL_KEY_DIRECTION, "up"),
        .tip_y_mm = -corner_mm * frame.z[1] - lowest_mm[1],
        .tip_z_mm = -corner_mm * frame.z[2] - lowest_mm[2],
    };
    /* Under the stock's top, the shank goes no further along the axis than its lower side does. */
    double radius_mm = program->diameter_mm / 2;
    double sunk_mm = (raster.depth_mm + radius_mm * sin(posture->inclination_rad)) / frame.z[2];
    raster.reach_mm = radius_mm + sunk_mm * fabs(frame.z[0]);
    program->lead_deg = mill_number_of(conditions, MILL_KEY_LEAD);
    program->tilt_deg = mill_number_of(conditions, MILL_KEY_TILT);
    return mill_raster_plan(&raster, program, err);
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

    if (is_raster(conditions))
        return plan_raster(conditions, program, err);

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
