/* A test's predicted power, beside its measured one. */
#include <math.h>

#include "recipes/keys/path.h"
#include "recipes/study/comparison_parts.h"

/* Without a polynomial, the prediction takes the test's own idle power. */
static double predicted_idle_w(const struct mill_test_reduction *reduction,
                               const struct mill_power_comparison *power)
{
    return isnan(power->predicted.idle_w) ? reduction->power.idle_w : power->predicted.idle_w;
}

static enum mill_status predict(const struct mill_comparison_sources *sources,
                                struct mill_test_comparison *comparison, struct mill_error *err)
{
    const struct mill_test_reduction *reduction = sources->reduction;
    struct mill_power_comparison *power = &comparison->power;
    struct mill_power_model model;
    MILL_TRY(mill_power_model_of(&reduction->conditions, sources->idle, &model, err));
    MILL_TRY(
        mill_model_idle_power(reduction, sources->idle, &power->predicted.idle_w, &comparison->notes, err));
    if (!reduction->has_cut)
        return MILL_FAIL(err, MILL_EDATA, "%s", reduction->no_cut.message);
    MILL_TRY(mill_model_cutting_power(reduction, &comparison->model, &power->predicted.cutting_w, err));
    double idle_w = predicted_idle_w(reduction, power);
    if (isnan(idle_w))
        return MILL_FAIL(
            err, MILL_EDATA,
            "there is no idle power; give idle, or tests with the role idle, or --calibration FILE");

    struct mill_meter_power at_meter =
        mill_meter_power_of(&comparison->cut, power->predicted.cutting_w, idle_w, model.efficiency.value);
    if (comparison->force.is_predicted)
        power->peak_w = idle_w + comparison->force.prediction.max_cutting_power_w / model.efficiency.value;
    for (size_t basis = 0; basis < MILL_BASES; basis++) {
        double total_w = at_meter.total_w[basis];
        struct mill_power_parts parts = { comparison->cut.rpm, total_w - idle_w, total_w };
        power->predicted.total_w[basis] = total_w;
        if (comparison->force.has_uncertainty && !isnan(total_w))
            power->band[basis] =
                mill_power_band_of(comparison->calibration, &model, &comparison->force.uncertainty, parts);
    }
    return MILL_OK;
}

static void note_gaps(const struct mill_comparison_sources *sources, struct mill_test_comparison *comparison)
{
    const struct mill_test_reduction *reduction = sources->reduction;
    const struct mill_power_comparison *power = &comparison->power;
    /* A test with a typed removal rate and no cut is there to be ranked, not predicted. */
    bool wants_prediction = isfinite(reduction->cycle_power_w) && !sources->inputs->settings->is_lenient &&
                            (reduction->has_cut || !mill_has(&reduction->conditions, MILL_KEY_MRR));
    if (wants_prediction && *power->unpredicted.message)
        mill_note(&comparison->notes, MILL_NOTE_NOT_PREDICTED, "its power is not predicted: %s",
                  power->unpredicted.message);
    if (isfinite(power->predicted.total_w[MILL_OVER_CYCLE]) && isnan(power->predicted.idle_w))
        mill_note(&comparison->notes, MILL_NOTE_NO_IDLE_MODEL,
                  "with no idle polynomial, the prediction takes the test's own idle power");
}

static double duty_of(const struct mill_test_reduction *reduction)
{
    if (mill_operation_of(&reduction->conditions) == MILL_STRAIGHT)
        return 1;
    return reduction->has_cut ? mill_cut_duty(&reduction->cut) : NAN;
}

void mill_compare_power(const struct mill_comparison_sources *sources,
                        struct mill_test_comparison *comparison)
{
    const struct mill_test_reduction *reduction = sources->reduction;
    struct mill_power_comparison *power = &comparison->power;
    if (predict(sources, comparison, &power->unpredicted) == MILL_OK)
        power->unpredicted.message[0] = '\0';
    note_gaps(sources, comparison);

    double duty = duty_of(reduction);
    double net_w = mill_net_power_w(reduction, sources->idle);
    power->measured_w[MILL_OVER_CYCLE] = power->measured_w[MILL_IN_CUT] = reduction->cycle_power_w;
    if (duty != 1)
        power->measured_w[MILL_IN_CUT] += net_w * (1 / duty - 1);

    const double *predicted_w = power->predicted.total_w;
    struct mill_comparison *of = comparison->comparisons.of;
    of[MILL_COMPARED_POWER] = mill_compare(reduction->cycle_power_w, predicted_w[MILL_OVER_CYCLE]);
    if (mill_comparison_is_trusted(sources, comparison))
        mill_comparison_judge_prediction(&of[MILL_COMPARED_POWER],
                                         mill_number_of(&reduction->conditions, MILL_KEY_TOLERANCE_POWER),
                                         power->in_sample);
    if (!mill_comparison_exists(&of[MILL_COMPARED_POWER]))
        return;
    if (duty != 1)
        of[MILL_COMPARED_IN_CUT_POWER] =
            mill_compare(power->measured_w[MILL_IN_CUT], predicted_w[MILL_IN_CUT]);
    of[MILL_COMPARED_NET_POWER] =
        mill_compare(net_w, predicted_w[MILL_OVER_CYCLE] - predicted_idle_w(reduction, power));
}
