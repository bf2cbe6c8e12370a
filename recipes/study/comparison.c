/* A test's prediction, beside its measurement. */
#include "recipes/study/test.h"

#include <math.h>
#include <string.h>

#include "recipes/keys/cut.h"
#include "recipes/keys/model_choice.h"
#include "recipes/measure/force_file.h"

static void line_up(struct mill_test *test, const struct mill_measured_cut *cut)
{
    struct mill_revolution measured = cut->revolution;
    const struct mill_revolution *predicted = &test->prediction.revolution;
    if (predicted->axes < measured.axes)
        mill_note(&test->notes, MILL_NOTE_NO_Z_AXIS,
                  "there are no axial coefficients, so the peak is compared over x and y only");
    measured.axes = predicted->axes;
    mill_revolution_summarize(&measured, &test->summary);
    if (cut->cycle.count > 0) {
        double peak_n = test->summary.max_resultant_n;
        test->summary = cut->summary;
        test->summary.max_resultant_n = peak_n;
    }
    mill_overlay_make(&measured, predicted, mill_number_of(&test->conditions, MILL_KEY_PHASE),
                      &test->overlay);
    test->has_overlay = true;

    struct mill_remap better;
    if (!test->in_sample && mill_overlay_better_axes(&measured, predicted, &better)) {
        char axes[MILL_AXES_TEXT_MAX];
        mill_axes_format(&test->forces.axes, better, axes);
        mill_note(&test->notes, MILL_NOTE_AXES_LOOK_WRONG,
                  "axes = '%s' would fit the prediction far better; check the dynamometer's orientation and "
                  "direction",
                  axes);
    }
    if (mill_cut_has_equal_teeth(&test->cut) && cut->imbalance_percent > MILL_IMBALANCE_CLEAR_PERCENT &&
        !test->in_sample)
        mill_note(&test->notes, MILL_NOTE_RUNOUT_NOT_MODELLED,
                  "the teeth cut unequally and the prediction has no runout, so its peak is too low; set "
                  "runout to fit, or give it as a length");
}

/* The other direction has about the same peak, so only the means can tell. */
static void check_direction(struct mill_test *test, struct mill_conditions conditions,
                            const struct mill_chosen_model *model)
{
    struct mill_cut other;
    struct mill_unit_loads unit;
    struct mill_error ignored = { "" };
    double loads[MILL_LOADS];
    const char *direction = test->cut.down_milling ? "up" : "down";
    if (mill_conditions_set(&conditions, MILL_KEY_DIRECTION, direction, (struct mill_notation){ 0 },
                            &ignored) != MILL_OK ||
        mill_cut_of(&conditions, model, test->cut.rpm, &other, &ignored) != MILL_OK)
        return;

    if (mill_engine_mean(&other, &unit, &ignored) != MILL_OK)
        return;
    mill_engine_combine(&unit, test->k, loads);
    const double *stated_n = test->prediction.summary.mean_n;
    double miss_n = hypot(stated_n[0] - test->mean_n[0], stated_n[1] - test->mean_n[1]);
    if (miss_n > 3 * hypot(loads[0] - test->mean_n[0], loads[1] - test->mean_n[1]) &&
        miss_n > 0.15 * hypot(stated_n[0], stated_n[1]))
        mill_note(&test->notes, MILL_NOTE_DIRECTION_LOOKS_WRONG,
                  "its mean forces fit %s milling far better; check direction", direction);
}

static void take_modes(struct mill_test *test)
{
    if (test->calibration && test->calibration->has_modes)
        memcpy(test->cut.mode, test->calibration->mode, sizeof test->cut.mode);
    else
        mill_note(&test->notes, MILL_NOTE_NOT_COMPENSATED,
                  "dynamometer is fit, but no calibration has fitted it, so it is taken as rigid; set it on "
                  "recorded calibration tests too");
}

static enum mill_status compare(struct mill_test *test, struct mill_error *err)
{
    struct mill_conditions conditions = test->conditions;
    struct mill_chosen_model model = mill_test_model(test);
    const struct mill_measured_cut *measured = test->measured;
    bool has_waveform = measured && isfinite(measured->speed.rpm);
    if (!mill_test_has_forces(test) && !isnan(model.force.k[MILL_KTC]) && isnan(model.force.k[MILL_KRC]) &&
        !mill_test_needs_forces(test))
        return MILL_FAIL(err, MILL_EDATA, "krc is missing");
    MILL_TRY(mill_chosen_coefficients(&model, test->cut.operation, test->k, &test->notes, err));
    MILL_TRY(mill_test_model_cut(test, &model, test->cut.rpm, err));

    if (isnan(test->cut.cutter.helix_deg) && (has_waveform || mill_has(&conditions, MILL_KEY_MAX_FORCE)))
        MILL_TRY(mill_require(&conditions, MILL_KEY_HELIX, err));

    if (mill_fits_dynamometer(&conditions))
        take_modes(test);
    struct mill_measurement_band band = { measured ? test->forces.axes.count : MILL_AXES,
                                          mill_number_of(&conditions, MILL_KEY_BANDWIDTH) };
    MILL_TRY(mill_predict(&test->cut, test->k, band, &test->prediction, err));
    test->is_predicted = true;
    test->has_uncertainty =
        test->calibration && mill_uncertainty_find(test->calibration, &test->cut, test->k, band,
                                                   !test->is_lenient, &test->uncertainty);
    if (test->has_uncertainty)
        test->force_bands =
            mill_force_bands_of(test->calibration, &test->uncertainty, &test->prediction.summary);
    if (has_waveform)
        line_up(test, measured);
    if (mill_test_has_means(test))
        check_direction(test, conditions, &model);
    return MILL_OK;
}

static void compare_forces(struct mill_test *test)
{
    const struct mill_force_summary *measured = &test->summary;
    const struct mill_force_summary *predicted = &test->prediction.summary;
    struct mill_comparison *of = test->comparisons.of;
    of[MILL_COMPARED_PEAK] = mill_compare(measured->max_resultant_n, predicted->max_resultant_n);
    if (mill_test_is_sound(test))
        mill_comparison_judge_prediction(&of[MILL_COMPARED_PEAK],
                                         mill_number_of(&test->conditions, MILL_KEY_TOLERANCE_FORCE),
                                         test->in_sample);
    for (size_t axis = 0; axis < MILL_AXES; axis++) {
        of[MILL_COMPARED_MEAN_X + axis] = mill_compare(measured->mean_n[axis], predicted->mean_n[axis]);
        of[MILL_COMPARED_PEAK_TO_PEAK_X + axis] =
            mill_compare(measured->peak_to_peak_n[axis], predicted->peak_to_peak_n[axis]);
    }
}

void mill_test_compare(struct mill_test *test, const char *sheet_path)
{
    if (test->measured)
        test->summary = test->measured->summary;
    if (test->calibration && test->calibration->is_from_power && !mill_test_needs_forces(test))
        mill_error_set(&test->unpredicted, "power alone gives no radial coefficients");
    else if (!test->failed && test->has_cut && !*test->unpredicted.message &&
             compare(test, &test->unpredicted) != MILL_OK && mill_test_needs_forces(test))
        mill_test_fail(test, &test->unpredicted);
    if (!test->failed && !test->is_predicted && !test->is_lenient && mill_test_has_forces(test))
        mill_note(&test->notes, MILL_NOTE_NOT_PREDICTED, "its forces are not predicted: %s",
                  test->unpredicted.message);
    for (size_t axis = 0; axis < MILL_AXES; axis++)
        test->summary.mean_n[axis] = test->mean_n[axis];
    mill_test_take_typed(test, MILL_KEY_MAX_FORCE, &test->summary.max_resultant_n);
    compare_forces(test);
    mill_test_compare_surfaces(test, sheet_path);
}
