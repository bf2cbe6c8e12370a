/* The models of finishing passes. */
#include <math.h>

#include "recipes/keys/finishing.h"
#include "recipes/keys/speeds.h"
#include "recipes/predict/case_figures.h"
#include "recipes/results/finishing.h"

static enum mill_status predict_passes(const struct mill_conditions *conditions, enum mill_key_id given,
                                       struct mill_case_output output, struct mill_notes *notes,
                                       struct mill_error *err)
{
    struct mill_passes passes;
    MILL_TRY(mill_passes_of(conditions, given, &passes, err));
    struct mill_passes_review review = mill_passes_review(&passes, notes);
    mill_passes_put(output.result, &passes, &review);
    if (output.wants_curves) {
        struct mill_scallop_point profile[MILL_SCALLOP_POINTS];
        mill_scallop_trace(&passes, profile);
        mill_scallop_profile_put(output.result, profile);
    }
    return MILL_OK;
}

static enum mill_status predict_scallop(const struct mill_case *one, struct mill_case_output output,
                                        struct mill_notes *notes, struct mill_error *err)
{
    return predict_passes(&one->conditions, MILL_KEY_STEPOVER, output, notes, err);
}

static enum mill_status predict_stepover(const struct mill_case *one, struct mill_case_output output,
                                         struct mill_notes *notes, struct mill_error *err)
{
    return predict_passes(&one->conditions, MILL_KEY_SCALLOP, output, notes, err);
}

static enum mill_status predict_orientation(const struct mill_case *one, struct mill_case_output output,
                                            struct mill_notes *notes, struct mill_error *err)
{
    const struct mill_conditions *conditions = &one->conditions;
    double depth_mm = mill_number_of(conditions, MILL_KEY_AP);
    struct mill_speeds speeds;
    struct mill_passes passes = { .stepover_mm = NAN, .scallop_mm = NAN };
    MILL_TRY(mill_posture_of(conditions, &passes.posture, err));
    MILL_TRY(mill_require(conditions, MILL_KEY_AP, err));
    MILL_TRY(mill_speeds_of(conditions, NAN, &speeds, err));
    if (mill_has(conditions, MILL_KEY_SCALLOP) || mill_has(conditions, MILL_KEY_STEPOVER))
        MILL_TRY(mill_passes_of(conditions, MILL_KEY_NONE, &passes, err));
    if (isnan(passes.stepover_mm * speeds.rpm * speeds.feed_per_tooth_mm))
        mill_note(notes, MILL_NOTE_RESULTS_UNKNOWN,
                  "some results are unknown; for all of them give scallop, flutes, rpm and a feed");

    struct mill_orientation orientation = mill_orientation_predict(&passes.posture, depth_mm, speeds, notes);
    mill_orientation_put(output.result, &orientation, &passes);
    if (output.wants_curves) {
        struct mill_corner_point edge[MILL_CORNER_POINTS];
        mill_corner_trace(&passes.posture, depth_mm, speeds.rpm, edge);
        mill_corner_put(output.result, edge);
    }
    return MILL_OK;
}

static enum mill_status predict_removal(const struct mill_case *one, struct mill_case_output output,
                                        struct mill_notes *notes, struct mill_error *err)
{
    const struct mill_conditions *conditions = &one->conditions;
    struct mill_removal_cut cut = { .depth_mm = mill_number_of(conditions, MILL_KEY_AP),
                                    .km_j_mm3 = mill_number_of(conditions, MILL_KEY_KM),
                                    .is_published = mill_is(conditions, MILL_KEY_METHOD, "published") };
    MILL_TRY(mill_passes_of(conditions, MILL_KEY_NONE, &cut.passes, err));
    MILL_TRY(mill_require(conditions, MILL_KEY_AP, err));
    MILL_TRY(mill_require_feed(conditions, err));
    MILL_TRY(mill_speeds_of(conditions, NAN, &cut.speeds, err));

    struct mill_removal removal;
    MILL_TRY(mill_removal_predict(&cut, &removal, notes, err));
    mill_removal_put(output.result, &cut, &removal);
    if (output.wants_curves) {
        struct mill_groove_point section[MILL_GROOVE_POINTS];
        mill_groove_trace(&cut.passes, cut.depth_mm, section);
        mill_groove_put(output.result, section);
    }
    return MILL_OK;
}

const struct mill_model mill_model_scallop = {
    .predict = predict_scallop,
    .keys = &mill_keys_of_scallop,
    .draw = mill_draw_scallop,
    .shown = "scallop_um ellipse_scallop_um ellipse_error_percent gouge_um",
    .drawn = "scallop_um ellipse_error_percent",
    .is_along_a_pass = true,
};

const struct mill_model mill_model_stepover = {
    .predict = predict_stepover,
    .keys = &mill_keys_of_stepover,
    .draw = mill_draw_scallop,
    .shown = "stepover_mm ellipse_stepover_mm ellipse_error_percent gouge_um",
    .drawn = "stepover_mm ellipse_error_percent",
};

const struct mill_model mill_model_orientation = {
    .predict = predict_orientation,
    .keys = &mill_keys_of_orientation,
    .draw = mill_draw_orientation,
    .shown =
        "inclination_deg stepover_mm feed_interval_mm friction_distance_mm contact_arc_mm max_speed_m_min "
        "mean_chip_mm",
    .drawn = "inclination_deg stepover_mm feed_interval_mm friction_distance_mm contact_arc_mm "
             "max_speed_m_min mean_chip_mm",
};

const struct mill_model mill_model_removal = {
    .predict = predict_removal,
    .keys = &mill_keys_of_removal,
    .draw = mill_draw_removal,
    .shown = "stepover_mm mrr_first_mm3_s mrr_next_mm3_s power_next_w force_first_n force_next_n",
    .drawn = "mrr_next_mm3_s mrr_first_mm3_s force_next_n force_first_n",
};
