#include "recipes/study/test.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "recipes/keys/cut.h"
#include "recipes/keys/model_choice.h"
#include "recipes/keys/path.h"
#include "recipes/measure/force_file.h"
#include "recipes/measure/power_file.h"
#include "recipes/study/cached.h"

#define CYCLE_TIME_TO_WARN 0.03

void mill_test_start(struct mill_test *test, const struct mill_sheet_row *row)
{
    *test = (struct mill_test){ .row = row,
                                .conditions = row->conditions,
                                .comparisons = mill_comparisons_none(),

                                .mean_n = { NAN, NAN, NAN } };
    test->power = (struct mill_test_power){ .measured_w = { NAN, NAN },
                                            .predicted_w = { NAN, NAN },
                                            .measured_idle_w = NAN,
                                            .idle_w = NAN,
                                            .cutting_w = NAN };
    test->summary = mill_force_summary_unknown;
    test->prediction.summary = mill_force_summary_unknown;
}

void mill_test_free(struct mill_test *test)
{
    mill_notes_free(&test->notes);
    for (size_t i = 0; i < test->place_count; i++)
        mill_place_free(&test->places[i]);
    free(test->places);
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
        mill_note(&test->notes, MILL_NOTE_NOT_EVALUATED, "%s", cause->message);
    else
        test->error = *cause;
    test->failed = true;
}

const char *mill_test_id(const struct mill_test *test)
{
    return mill_text_of(&test->conditions, MILL_KEY_ID);
}

bool mill_test_is_trusted(const struct mill_test *test)
{
    return mill_notes_are_trusted(&test->notes);
}

bool mill_test_is_sound(const struct mill_test *test)
{
    return mill_test_is_trusted(test) && !(test->measured && test->measured->health.chatter.frequency_hz > 0);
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

struct mill_chosen_model mill_test_model(const struct mill_test *test)
{
    if (!test->calibration)
        return mill_own_model(&test->conditions);
    struct mill_chosen_model chosen = mill_calibrated_model(&test->conditions, test->calibration);
    /* A test that calibrated with no runout is compared with none. */
    if (test->feeds_fit && !mill_has(&test->conditions, MILL_KEY_RUNOUT))
        chosen.runout.length_mm = 0;
    return chosen;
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

static enum mill_status take_cut(struct mill_test *test, struct mill_error *err)
{
    if (test->forces.axes.count < 2)
        return MILL_FAIL(
            err, MILL_EDATA,
            "%s: a test needs the force in x and y, and only one channel is chosen; name both in axes, "
            "or type its mean as mean_fx or mean_fy",
            test->path);
    test->measured = test->forces.cut;
    for (size_t axis = 0; axis < MILL_AXES; axis++)
        test->mean_n[axis] = test->measured->summary.mean_n[axis];
    return MILL_OK;
}

void mill_test_take_typed(struct mill_test *test, enum mill_key_id key, double *value_n)
{
    if (!mill_has(&test->conditions, key))
        return;
    if (isfinite(*value_n))
        mill_note(
            &test->notes, MILL_NOTE_TYPED_VALUE_USED,
            "the typed %s is used in place of the recording's %.5g N; empty the cell to trust the recording",
            mill_keys[key].name, *value_n);
    *value_n = mill_number_of(&test->conditions, key);
}

/* The machine's way back may take any time, so mean forces are compared over the cycle that it
 * really made. */
enum mill_status mill_test_model_cut(struct mill_test *test, const struct mill_chosen_model *chosen,
                                     double true_rpm, struct mill_error *err)
{
    MILL_TRY(mill_cut_of(&test->conditions, chosen, true_rpm, &test->cut, err));
    if (!test->measured || test->measured->cycle.count == 0)
        return MILL_OK;
    double planned_s = mill_cut_times(&test->cut).cycle_s;
    if (fabs(test->measured->cycle.period_s / planned_s - 1) > CYCLE_TIME_TO_WARN)
        mill_note(&test->notes, MILL_NOTE_CYCLE_TIME_DIFFERS,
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
    enum mill_status status = mill_test_measure_forces(test, err);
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
        MILL_TRY(take_cut(test, err));
        true_rpm = test->measured->speed.rpm;
    }
    for (size_t axis = 0; axis < MILL_AXES; axis++)
        mill_test_take_typed(test, (enum mill_key_id)(MILL_KEY_MEAN_FX + axis), &test->mean_n[axis]);
    enum mill_status status = mill_test_model_cut(test, NULL, true_rpm, err);
    bool leans = mill_number_of(&test->conditions, MILL_KEY_LEAD) != 0 ||
                 mill_number_of(&test->conditions, MILL_KEY_TILT) != 0;
    test->has_cut = status == MILL_OK && (!leans || mill_test_has_forces(test));
    if (test->has_cut && leans)
        mill_note(&test->notes, MILL_NOTE_MODEL_APPROXIMATE, MILL_UPRIGHT_WARNING);
    if (!test->has_cut)
        mill_error_set(&test->unpredicted, "%s", status == MILL_OK ? MILL_UPRIGHT_WARNING : err->message);
    if (status == MILL_OK)
        return MILL_OK;
    if (!mill_test_needs_forces(test)) {
        if (mill_has(&test->conditions, MILL_KEY_KTC) && !test->is_lenient)
            mill_note(&test->notes, MILL_NOTE_NOT_PREDICTED, "its forces are not predicted: %s",
                      err->message);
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

double mill_test_peak_error_percent(const struct mill_test *test)
{
    return 100 * (test->prediction.summary.max_resultant_n / test->summary.max_resultant_n - 1);
}

enum mill_outcome mill_test_outcome(const struct mill_test *test)
{
    if (test->failed)
        return MILL_OUTCOME_ERROR;
    enum mill_outcome outcome = mill_comparisons_outcome(&test->comparisons);
    for (size_t i = 0; i < test->place_count; i++) {
        enum mill_outcome of_place = mill_comparisons_outcome(&test->places[i].comparisons);
        if (of_place > outcome)
            outcome = of_place;
    }
    if (outcome == MILL_OUTCOME_PASS && !mill_test_is_sound(test))
        return MILL_OUTCOME_UNJUDGED;
    return outcome;
}
