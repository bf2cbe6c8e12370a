#include "recipes/test.h"

#include <math.h>
#include <string.h>

#include "formats/study/calibration_file.h"
#include "recipes/force_file.h"
#include "recipes/power/power_file.h"

#define CYCLE_TIME_TO_WARN 0.03

void mill_test_start(struct mill_test *test, const struct mill_sheet_row *row)
{
    *test = (struct mill_test){ .row = row,
                                .conditions = row->conditions,
                                .warnings = json_array(),
                                .comparisons = json_object(),
                                .bands = json_object(),
                                .surfaces = json_array(),
                                .surface_curves = json_array(),
                                .mean_n = { NAN, NAN, NAN } };
    test->power = (struct mill_test_power){
        .measured_w = { NAN, NAN }, .predicted_w = { NAN, NAN }, .idle_w = NAN, .cutting_w = NAN
    };
    test->summary = mill_force_summary_unknown;
    test->prediction.summary = mill_force_summary_unknown;
}

void mill_test_free(struct mill_test *test)
{
    json_decref(test->warnings);
    json_decref(test->comparisons);
    json_decref(test->bands);
    json_decref(test->surfaces);
    json_decref(test->surface_curves);
    mill_forces_free(&test->forces);
    mill_power_free(&test->power.trace);
}

void mill_test_settle(struct mill_test *test, enum mill_status status)
{
    test->failed |= status != MILL_OK;
}

void mill_test_fail(struct mill_test *test, const struct mill_error *cause)
{
    if (test->failed)
        mill_warn(test->warnings, "%s", cause->message);
    else
        test->error = *cause;
    test->failed = true;
}

const char *mill_test_id(const struct mill_test *test)
{
    return mill_text_of(&test->conditions, MILL_KEY_ID);
}

bool mill_test_is_sound(const struct mill_test *test)
{
    return !test->measured || mill_measured_cut_is_sound(test->measured);
}

bool mill_test_has_means(const struct mill_test *test)
{
    return isfinite(test->mean_n[0]) || isfinite(test->mean_n[1]) || isfinite(test->mean_n[2]);
}

bool mill_test_has_forces(const struct mill_test *test)
{
    bool has_forces = mill_has(&test->conditions, MILL_KEY_FORCE_FILE);
    for (enum mill_key_id key = MILL_KEY_MEAN_FX; key <= MILL_KEY_MAX_FORCE; key++)
        has_forces |= mill_has(&test->conditions, key);
    return has_forces;
}

static bool has_other_measurement(const struct mill_test *test)
{
    return mill_sheet_place(test->row, 0) || mill_has(&test->conditions, MILL_KEY_POWER_FILE) ||
           mill_has(&test->conditions, MILL_KEY_POWER) || mill_has(&test->conditions, MILL_KEY_MRR);
}

bool mill_test_is_measured(const struct mill_test *test)
{
    return mill_test_has_forces(test) || has_other_measurement(test);
}

bool mill_test_needs_forces(const struct mill_test *test)
{
    const struct mill_conditions *conditions = &test->conditions;
    if (test->is_lenient)
        return false;
    if (mill_has(conditions, MILL_KEY_FORCE_FILE) || mill_test_has_means(test))
        return true;
    bool has_other_model = mill_has(conditions, MILL_KEY_STEPOVER) || mill_has(conditions, MILL_KEY_KM) ||
                           mill_operation_of(conditions) == MILL_TROCHOIDAL;
    return !has_other_measurement(test) && (mill_test_has_forces(test) || !has_other_model);
}

struct mill_conditions mill_test_calibrated(const struct mill_test *test)
{
    struct mill_conditions conditions = test->conditions;
    if (!test->calibration)
        return conditions;
    for (enum mill_key_id key = MILL_KEY_KTC; key <= MILL_KEY_MA; key++)
        mill_conditions_unset(&conditions, key);
    mill_calibration_apply(test->calibration, &conditions);
    /* A test that calibrated with no runout is compared with none. */
    if (test->in_sample && !mill_has(&test->conditions, MILL_KEY_RUNOUT))
        mill_conditions_unset(&conditions, MILL_KEY_RUNOUT);
    return conditions;
}

/* A recording of the recorder's own stands for forces, power or both. */
static void find_own_files(struct mill_test *test, const char *sheet_path)
{
    struct mill_conditions *conditions = &test->conditions;
    if (!mill_sheet_force_path(sheet_path, test->row, test->path) || !mill_file_exists(test->path))
        return;
    struct mill_contents contents = mill_contents_of(test->path);
    struct mill_value own = { .given = true, .number = NAN, .text = test->row->own_file };
    own = mill_has(conditions, MILL_KEY_FORCE_FILE) ? conditions->value[MILL_KEY_FORCE_FILE] : own;
    if (contents.has_power && !mill_has(conditions, MILL_KEY_POWER_FILE))
        conditions->value[MILL_KEY_POWER_FILE] = own;
    conditions->value[MILL_KEY_FORCE_FILE] = contents.has_forces ? own : (struct mill_value){ 0 };
}

static void choose_cut(struct mill_test *test)
{
    const struct mill_measured_cut *longest = mill_forces_longest(&test->forces, test->warnings);
    mill_warn_all(test->warnings, "", longest->warnings);
    test->measured = longest;
    for (size_t axis = 0; axis < MILL_AXES; axis++)
        test->mean_n[axis] = longest->summary.mean_n[axis];
}

static void take_typed(struct mill_test *test, enum mill_key_id key, double *value_n)
{
    if (!mill_has(&test->conditions, key))
        return;
    if (isfinite(*value_n))
        mill_warn(
            test->warnings,
            "the typed %s is used in place of the recording's %.5g N; empty the cell to trust the recording",
            mill_keys[key].name, *value_n);
    *value_n = mill_number_of(&test->conditions, key);
}

/* The machine's way back may take any time, so mean forces are compared over the cycle that it
 * really made. */
static enum mill_status model_cut(struct mill_test *test, const struct mill_conditions *conditions,
                                  double true_rpm, struct mill_error *err)
{
    MILL_TRY(mill_cut_from_conditions(conditions, true_rpm, &test->cut, err));
    if (!test->measured || test->measured->cycle.count == 0)
        return MILL_OK;
    double planned_s = mill_cut_times(&test->cut).cycle_s;
    if (fabs(test->measured->cycle.period_s / planned_s - 1) > CYCLE_TIME_TO_WARN)
        mill_warn(test->warnings,
                  "a cycle took %.3g s, not the %.3g s of the path and the feed; the difference is taken to "
                  "be in the air, so check that the machine kept its feed in the cut",
                  test->measured->cycle.period_s, planned_s);
    mill_cut_follow_cycle(&test->cut, &test->measured->cycle);
    return MILL_OK;
}

/* A response lies beside the sheet, or where a flag's path leads. */
static enum mill_status measure(struct mill_test *test, const char *sheet_path, struct mill_error *err)
{
    struct mill_value *response = &test->conditions.value[MILL_KEY_DYNAMOMETER];
    const char *name = response->text;
    char path[MILL_PATH_MAX];
    if (response->given && !mill_fits_dynamometer(&test->conditions)) {
        mill_path_beside(sheet_path, name, path);
        if (!mill_file_exists(path) && mill_file_exists(name))
            mill_format(path, sizeof path, "%s", name);
        MILL_TRY(mill_file_sha256(path, test->response_sha256, err));
        response->text = path;
    }
    enum mill_status status =
        mill_force_file_measure(test->path, &test->conditions, &test->forces, test->warnings, err);
    response->text = name;
    return status;
}

static enum mill_status reduce(struct mill_test *test, const char *sheet_path, struct mill_error *err)
{
    double true_rpm = NAN;
    find_own_files(test, sheet_path);
    if (mill_has(&test->conditions, MILL_KEY_FORCE_FILE)) {
        MILL_TRY(mill_file_sha256(test->path, test->sha256, err));
        MILL_TRY(measure(test, sheet_path, err));
        choose_cut(test);
        true_rpm = test->measured->speed.rpm;
    }
    for (size_t axis = 0; axis < MILL_AXES; axis++)
        take_typed(test, (enum mill_key_id)(MILL_KEY_MEAN_FX + axis), &test->mean_n[axis]);
    enum mill_status status = model_cut(test, &test->conditions, true_rpm, err);
    bool leans = mill_number_of(&test->conditions, MILL_KEY_LEAD) != 0 ||
                 mill_number_of(&test->conditions, MILL_KEY_TILT) != 0;
    test->has_cut = status == MILL_OK && (!leans || mill_test_has_forces(test));
    if (test->has_cut && leans)
        mill_warn(test->warnings, MILL_UPRIGHT_WARNING);
    if (!test->has_cut)
        mill_error_set(&test->unpredicted, "%s", status == MILL_OK ? MILL_UPRIGHT_WARNING : err->message);
    if (status == MILL_OK)
        return MILL_OK;
    if (!mill_test_needs_forces(test)) {
        if (mill_has(&test->conditions, MILL_KEY_KTC) && !test->is_lenient)
            mill_warn(test->warnings, "its forces are not predicted: %s", err->message);
        return MILL_OK;
    }
    mill_error_prefix(err, "%s: line %llu", sheet_path, (unsigned long long)test->row->line);
    return status;
}

void mill_test_reduce(struct mill_test *test, const char *sheet_path)
{
    mill_test_settle(test, reduce(test, sheet_path, &test->error));
    struct mill_error cause;
    if (mill_test_reduce_power(test, sheet_path, &cause) != MILL_OK)
        mill_test_fail(test, &cause);
}

static void line_up(struct mill_test *test, const struct mill_measured_cut *cut)
{
    struct mill_revolution measured = cut->revolution;
    const struct mill_revolution *predicted = &test->prediction.revolution;
    if (predicted->axes < measured.axes)
        mill_warn(test->warnings,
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
        mill_warn(test->warnings,
                  "axes = '%s' would fit the prediction far better; check the dynamometer's orientation and "
                  "direction",
                  axes);
    }
    if (mill_cut_has_equal_teeth(&test->cut) && cut->imbalance_percent > MILL_IMBALANCE_CLEAR_PERCENT &&
        !test->in_sample)
        mill_warn(test->warnings, "the teeth cut unequally and the prediction has no runout, so its peak is "
                                  "too low; set runout to fit, or give it as a length");
}

/* The other direction has about the same peak, so only the means can tell. */
static void check_direction(struct mill_test *test, struct mill_conditions conditions)
{
    struct mill_cut other;
    struct mill_unit_loads unit;
    struct mill_error ignored = { "" };
    double loads[MILL_LOADS];
    const char *direction = test->cut.down_milling ? "up" : "down";
    if (mill_conditions_set(&conditions, MILL_KEY_DIRECTION, direction, (struct mill_notation){ 0 },
                            &ignored) != MILL_OK ||
        mill_cut_from_conditions(&conditions, test->cut.rpm, &other, &ignored) != MILL_OK ||
        mill_engine_mean(&other, &unit, &ignored) != MILL_OK)
        return;
    mill_engine_combine(&unit, test->k, loads);
    const double *stated_n = test->prediction.summary.mean_n;
    double miss_n = hypot(stated_n[0] - test->mean_n[0], stated_n[1] - test->mean_n[1]);
    if (miss_n > 3 * hypot(loads[0] - test->mean_n[0], loads[1] - test->mean_n[1]) &&
        miss_n > 0.15 * hypot(stated_n[0], stated_n[1]))
        mill_warn(test->warnings, "its mean forces fit %s milling far better; check direction", direction);
}

static void take_modes(struct mill_test *test)
{
    const json_t *modes = mill_get(test->calibration, "modes");
    if (!json_is_array(modes))
        mill_warn(test->warnings, "dynamometer is fit, but no calibration has fitted it, so it is taken as "
                                  "rigid; set it on recorded calibration tests too");
    for (size_t i = 0; i < json_array_size(modes); i++) {
        const json_t *mode = json_array_get(modes, i);
        size_t axis = (size_t)(*mill_get_text(mode, "axis") - 'x');
        if (axis < MILL_AXES && mill_get_number(mode, "damping") > 0)
            test->cut.mode[axis] = (struct mill_mode){ fmax(0, mill_get_number(mode, "frequency_hz")),
                                                       mill_get_number(mode, "damping") };
    }
}

static enum mill_status compare(struct mill_test *test, struct mill_error *err)
{
    struct mill_conditions conditions = mill_test_calibrated(test);
    const struct mill_measured_cut *measured = test->measured;
    bool has_waveform = measured && isfinite(measured->speed.rpm);
    if (!mill_test_has_forces(test) && mill_has(&conditions, MILL_KEY_KTC) &&
        !mill_has(&conditions, MILL_KEY_KRC) && !mill_test_needs_forces(test))
        return MILL_FAIL(err, MILL_EDATA, "krc is missing");
    MILL_TRY(mill_coefficients_from_conditions(&conditions, test->k, test->warnings, err));
    MILL_TRY(model_cut(test, &conditions, test->cut.rpm, err));
    if (isnan(test->cut.helix_deg) && (has_waveform || mill_has(&conditions, MILL_KEY_MAX_FORCE)))
        MILL_TRY(mill_require(&conditions, MILL_KEY_HELIX, err));

    if (mill_fits_dynamometer(&conditions))
        take_modes(test);
    struct mill_sight sight = { measured ? test->forces.axes.count : MILL_AXES,
                                mill_number_of(&conditions, MILL_KEY_BANDWIDTH) };
    MILL_TRY(mill_predict(&test->cut, test->k, sight, &test->prediction, err));
    test->is_predicted = true;
    test->has_doubts = test->calibration && mill_doubts_find(test->calibration, &test->cut, test->k, sight,
                                                             !test->is_lenient, &test->doubts);
    if (test->has_doubts)
        mill_bands_put_forces(test->bands, test->calibration, &test->doubts, &test->prediction.summary);
    if (has_waveform)
        line_up(test, measured);
    if (mill_test_has_means(test))
        check_direction(test, conditions);
    return MILL_OK;
}

static void put_comparisons(json_t *comparisons, const struct mill_test *test)
{
    const struct mill_force_summary *measured = &test->summary;
    const struct mill_force_summary *predicted = &test->prediction.summary;
    json_t *peak = mill_comparison_put(comparisons, "max_resultant_n", measured->max_resultant_n,
                                       predicted->max_resultant_n);
    if (mill_test_is_sound(test))
        mill_comparison_judge(peak, mill_number_of(&test->conditions, MILL_KEY_TOLERANCE_FORCE),
                              test->in_sample);
    const struct {
        const char *name;
        const double *measured_n, *predicted_n;
    } kinds[] = {
        { "mean", measured->mean_n, predicted->mean_n },
        { "peak_to_peak", measured->peak_to_peak_n, predicted->peak_to_peak_n },
    };
    for (size_t kind = 0; kind < MILL_COUNT(kinds); kind++) {
        for (size_t axis = 0; axis < MILL_AXES; axis++) {
            char key[32];
            mill_format(key, sizeof key, "%s_f%c_n", kinds[kind].name, "xyz"[axis]);
            mill_comparison_put(comparisons, key, kinds[kind].measured_n[axis],
                                kinds[kind].predicted_n[axis]);
        }
    }
}

void mill_test_compare(struct mill_test *test, const char *sheet_path)
{
    if (test->measured)
        test->summary = test->measured->summary;
    if (mill_get(test->calibration, "from") && !mill_test_needs_forces(test))
        mill_error_set(&test->unpredicted, "power alone gives no radial coefficients");
    else if (!test->failed && test->has_cut && !*test->unpredicted.message &&
             compare(test, &test->unpredicted) != MILL_OK && mill_test_needs_forces(test))
        mill_test_fail(test, &test->unpredicted);
    if (!test->failed && !test->is_predicted && !test->is_lenient && mill_test_has_forces(test))
        mill_warn(test->warnings, "its forces are not predicted: %s", test->unpredicted.message);
    for (size_t axis = 0; axis < MILL_AXES; axis++)
        test->summary.mean_n[axis] = test->mean_n[axis];
    take_typed(test, MILL_KEY_MAX_FORCE, &test->summary.max_resultant_n);
    put_comparisons(test->comparisons, test);
    mill_test_compare_surfaces(test, sheet_path);
}

double mill_test_peak_error_percent(const struct mill_test *test)
{
    return 100 * (test->prediction.summary.max_resultant_n / test->summary.max_resultant_n - 1);
}

const char *mill_test_status(const struct mill_test *test)
{
    const char *status = test->failed ? "error" : mill_comparisons_status(test->comparisons);
    return strcmp(status, "pass") == 0 && !mill_test_is_sound(test) ? "unjudged" : status;
}
