/* The power of one test. */
#include <math.h>
#include <string.h>

#include "analyze/models/power.h"
#include "recipes/keys/cut.h"
#include "recipes/keys/cut_choice.h"
#include "recipes/keys/model_choice.h"
#include "recipes/keys/path.h"
#include "recipes/keys/speeds.h"
#include "recipes/measure/power_file.h"
#include "recipes/study/cached.h"
#include "recipes/study/test.h"

static double duty_of(const struct mill_test *test)
{
    if (mill_operation_of(&test->conditions) == MILL_STRAIGHT)
        return 1;
    return test->has_cut ? mill_cut_duty(&test->cut) : NAN;
}

/* In a recording of both, the cut of power is the one in which the test's forces were measured. */
static bool find_cut_of_forces(const struct mill_test *test, size_t *index)
{
    const struct mill_power *trace = &test->power.trace;
    if (!test->measured || strcmp(test->power.sha256, test->sha256) != 0 ||
        mill_has(&test->conditions, MILL_KEY_POWER_CUT))
        return false;
    double middle_s = (test->measured->steady.start_s + test->measured->steady.end_s) / 2;
    for (*index = 0; *index < trace->cut_count; ++*index) {
        if (mill_power_time_s(&trace->log, trace->cuts[*index].first) <= middle_s &&
            mill_power_time_s(&trace->log, trace->cuts[*index].end) >= middle_s)
            return true;
    }
    return false;
}

static enum mill_status choose_cut(struct mill_test *test, size_t *index, struct mill_error *err)
{
    const struct mill_power *trace = &test->power.trace;
    bool has_forces = mill_has(&test->conditions, MILL_KEY_FORCE_FILE);
    if (find_cut_of_forces(test, index))
        return MILL_OK;
    struct mill_cut_choice choice;
    MILL_TRY(mill_power_choice_of(&test->conditions, has_forces, &choice, NULL, err));
    choice.share = test->shares[MILL_OF_POWER];
    return mill_cut_choose(&choice, trace->cut_count, trace->longest, has_forces ? "power_cut" : "cut", index,
                           &test->notes, err);
}

/* A slow meter shows a whole series of cycles as one cut. */
static enum mill_status choose_means(struct mill_test *test, struct mill_error *err)
{
    const struct mill_power *trace = &test->power.trace;
    double *measured_w = test->power.measured_w;
    bool is_straight = mill_operation_of(&test->conditions) == MILL_STRAIGHT;
    size_t index = trace->longest;
    if (is_straight)
        MILL_TRY(choose_cut(test, &index, err));
    const struct mill_power_cut *cut = &trace->cuts[index];
    test->power.cut_number = index + 1;
    test->power.measured_idle_w = cut->idle_w;
    mill_power_cut_notes(cut, &test->notes);
    double duration_s = (cut->end - cut->first) * trace->log.bin_s;
    if (is_straight)
        measured_w[MILL_OVER_CYCLE] = measured_w[MILL_IN_CUT] = cut->mean_w;
    else if (trace->cut_count >= 3)
        measured_w[MILL_OVER_CYCLE] = mill_power_over_cycles_w(trace);
    else if (test->has_cut && trace->log.is_timed && duration_s < mill_cut_times(&test->cut).cycle_s)
        measured_w[MILL_OVER_CYCLE] =
            cut->idle_w + (cut->energy_j - cut->idle_w * duration_s) / mill_cut_times(&test->cut).cycle_s;
    else
        measured_w[MILL_OVER_CYCLE] = cut->mean_w;
    return MILL_OK;
}

enum mill_status mill_test_reduce_power(struct mill_test *test, const char *sheet_path,
                                        struct mill_error *err)
{
    const struct mill_conditions *conditions = &test->conditions;
    struct mill_test_power *power = &test->power;
    if (mill_has(conditions, MILL_KEY_POWER_FILE)) {
        char path[MILL_PATH_MAX];
        mill_path_beside(sheet_path, mill_text_of(conditions, MILL_KEY_POWER_FILE), path);
        MILL_TRY(mill_file_sha256(path, power->sha256, err));
        MILL_TRY(mill_test_measure_power(test, path, err));
        if (power->trace.cut_count == 0 && !mill_has(conditions, MILL_KEY_POWER) &&
            strcmp(power->sha256, test->sha256) != 0)
            return MILL_FAIL(
                err, MILL_EDATA,
                "%s: no cut stands out of the power; give its window with power_from and power_to", path);
        if (power->trace.cut_count > 0)
            MILL_TRY(choose_means(test, err));
    }
    if (!mill_has(conditions, MILL_KEY_POWER))
        return MILL_OK;
    if (isfinite(power->measured_w[MILL_OVER_CYCLE]))
        mill_note(&test->notes, MILL_NOTE_TYPED_VALUE_USED,
                  "the typed power is used in place of the recording's %.5g W; empty the cell to trust the "
                  "recording",
                  power->measured_w[MILL_OVER_CYCLE]);
    power->measured_w[MILL_OVER_CYCLE] = mill_number_of(conditions, MILL_KEY_POWER);
    return MILL_OK;
}

double mill_test_net_power_w(const struct mill_test *test)
{
    const struct mill_test_power *power = &test->power;
    return power->measured_w[MILL_OVER_CYCLE] -
           (isfinite(power->measured_idle_w) ? power->measured_idle_w : power->idle_w);
}

static enum mill_status predict(struct mill_test *test, const struct mill_idle_calibration *idle,
                                struct mill_error *err)
{
    struct mill_test_power *power = &test->power;
    struct mill_conditions conditions = test->conditions;
    struct mill_chosen_model chosen = mill_test_model(test);
    struct mill_power_model model;
    MILL_TRY(mill_power_model_of(&conditions, idle, &model, err));
    MILL_TRY(mill_idle_power(&model.idle, test->has_cut ? test->cut.rpm : mill_programmed_rpm(&conditions),
                             &power->idle_w, &test->notes, err));
    if (!test->has_cut)
        return MILL_FAIL(err, MILL_EDATA, "%s", test->unpredicted.message);
    struct mill_cut cut = test->cut;
    if (!test->is_predicted)
        MILL_TRY(mill_cut_of(&conditions, &chosen, test->cut.rpm, &cut, err));
    MILL_TRY(mill_cutting_power_of(&conditions, &cut, &chosen.force, &power->cutting_w, NULL, err));
    double idle_w = isnan(power->idle_w) ? power->measured_idle_w : power->idle_w;
    if (isnan(idle_w))
        return MILL_FAIL(
            err, MILL_EDATA,
            "there is no idle power; give idle, or tests with the role idle, or --calibration FILE");
    double net_w = power->cutting_w / model.efficiency.value;
    power->predicted_w[MILL_OVER_CYCLE] = idle_w + net_w;
    power->predicted_w[MILL_IN_CUT] = idle_w + net_w / mill_cut_duty(&test->cut);
    return MILL_OK;
}

void mill_test_predict_power(struct mill_test *test, const struct mill_idle_calibration *idle)
{
    if (predict(test, idle, &test->power.unpredicted) == MILL_OK)
        test->power.unpredicted.message[0] = '\0';
}

static struct mill_power_band find_band(const struct mill_test *test,
                                        const struct mill_idle_calibration *idle, size_t basis)
{
    const struct mill_test_power *power = &test->power;
    double total_w = power->predicted_w[basis];
    double net_w = total_w - (isnan(power->idle_w) ? power->measured_idle_w : power->idle_w);
    struct mill_power_model model;
    struct mill_error ignored;
    if (!test->has_uncertainty || isnan(net_w) ||
        mill_power_model_of(&test->conditions, idle, &model, &ignored) != MILL_OK)
        return (struct mill_power_band){ .band = mill_band_unknown };
    return mill_power_band_of(test->calibration, &model, &test->uncertainty,
                              (struct mill_power_parts){ test->cut.rpm, net_w, total_w });
}

void mill_test_compare_power(struct mill_test *test, const struct mill_idle_calibration *idle)
{
    struct mill_test_power *power = &test->power;
    double *measured_w = power->measured_w;
    mill_test_predict_power(test, idle);
    for (size_t basis = 0; basis < MILL_BASES; basis++)
        test->power_band[basis] = find_band(test, idle, basis);
    double duty = duty_of(test);
    measured_w[MILL_IN_CUT] =
        measured_w[MILL_OVER_CYCLE] + (duty == 1 ? 0 : mill_test_net_power_w(test) * (1 / duty - 1));
    if (isfinite(measured_w[MILL_OVER_CYCLE]) && *power->unpredicted.message && !test->is_lenient &&
        (test->has_cut || !mill_has(&test->conditions, MILL_KEY_MRR)))
        mill_note(&test->notes, MILL_NOTE_NOT_PREDICTED, "its power is not predicted: %s",
                  power->unpredicted.message);
    if (isfinite(power->predicted_w[MILL_OVER_CYCLE]) && isnan(power->idle_w))
        mill_note(&test->notes, MILL_NOTE_NO_IDLE_MODEL,
                  "with no idle polynomial, the prediction takes the test's own idle power");
    struct mill_comparison *of = test->comparisons.of;
    of[MILL_COMPARED_POWER] = mill_compare(measured_w[MILL_OVER_CYCLE], power->predicted_w[MILL_OVER_CYCLE]);
    if (mill_test_is_trusted(test))
        mill_comparison_judge_prediction(&of[MILL_COMPARED_POWER],
                                         mill_number_of(&test->conditions, MILL_KEY_TOLERANCE_POWER),
                                         power->in_sample);
    if (!mill_comparison_exists(&of[MILL_COMPARED_POWER]))
        return;

    if (duty != 1)
        of[MILL_COMPARED_IN_CUT_POWER] =
            mill_compare(measured_w[MILL_IN_CUT], power->predicted_w[MILL_IN_CUT]);
    double idle_w = isnan(power->idle_w) ? power->measured_idle_w : power->idle_w;
    of[MILL_COMPARED_NET_POWER] =
        mill_compare(mill_test_net_power_w(test), power->predicted_w[MILL_OVER_CYCLE] - idle_w);
}
