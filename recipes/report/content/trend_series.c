#include "recipes/report/content/trend_series.h"

#include <math.h>
#include <string.h>

#include "base/number.h"
#include "recipes/keys/cut.h"
#include "recipes/keys/marks.h"

double mill_trend_value(const struct mill_test *test, struct mill_trend_column column)
{
    if (column.key != MILL_KEY_NONE)
        return mill_number_of(&test->reduction.conditions, column.key);
    const json_t *cell = json_object_get(test->inputs.row->extra, column.name);
    double value = NAN;
    if (json_is_number(cell))
        return json_number_value(cell);
    return json_is_string(cell) && mill_number_parse_either(json_string_value(cell), &value) ? value : NAN;
}

static bool agree_in(const struct mill_conditions *first, const struct mill_conditions *second,
                     enum mill_key_id key)
{
    if (!mill_has(first, key) && !mill_has(second, key))
        return true;
    double number = mill_number_of(first, key);
    if (!isnan(number))
        return number == mill_number_of(second, key);
    return isnan(mill_number_of(second, key)) &&
           strcmp(mill_text_of(first, key), mill_text_of(second, key)) == 0;
}

bool mill_are_in_series(const struct mill_test *first, const struct mill_test *second,
                        struct mill_trend_column column)
{
    for (enum mill_key_id key = MILL_KEY_OPERATION; key <= MILL_KEY_MATERIAL; key++) {
        if (key != column.key && key != MILL_KEY_POSITION &&
            !agree_in(&first->reduction.conditions, &second->reduction.conditions, key))
            return false;
    }
    return !isnan(mill_trend_value(first, column) + mill_trend_value(second, column));
}

bool mill_leads_trend(const struct mill_study *study, const struct mill_test *test,
                      struct mill_trend_column column)
{
    double value = mill_trend_value(test, column);
    for (const struct mill_test *other = study->tests; other < study->tests + study->count && !isnan(value);
         other++) {
        bool is_earlier = other < test;
        if ((is_earlier || mill_trend_value(other, column) != value) &&
            mill_are_in_series(test, other, column))
            return !is_earlier;
    }
    return false;
}

static double predict_height_um(const struct mill_test *test, const struct mill_conditions *conditions,
                                const char *quantity)
{
    const char *dot = strchr(quantity, '.');
    struct mill_marks marks;
    struct mill_error ignored;
    if (mill_marks_of(conditions, test->comparison.model.runout, dot ? dot + 1 : "", &marks, &ignored) !=
        MILL_OK)
        return NAN;
    return marks.height_um;
}

static double predict_power_w(const struct mill_study *study, const struct mill_test *test,
                              const struct mill_conditions *conditions, const struct mill_cut *cut)
{
    struct mill_power_model model;
    struct mill_error ignored;
    double cutting_w = NAN;
    double idle_w = NAN;
    if (mill_cutting_power_of(conditions, cut, &test->comparison.model.force, &cutting_w, NULL, &ignored) !=
            MILL_OK ||
        mill_power_model_of(conditions, &study->idle, &model, &ignored) != MILL_OK ||
        mill_idle_power(&model.idle, cut->rpm, &idle_w, NULL, &ignored) != MILL_OK)
        return NAN;
    return mill_meter_power_of(cut, cutting_w, idle_w, model.efficiency.value).total_w[MILL_OVER_CYCLE];
}

/* As the test's dynamometer would show it. */
static double predict_peak_n(const struct mill_test *test, struct mill_cut *cut)
{
    const struct mill_test_reduction *reduction = &test->reduction;
    struct mill_measurement_band band = { reduction->measured ? reduction->force.forces.axes.count
                                                              : MILL_AXES,
                                          mill_number_of(&reduction->conditions, MILL_KEY_BANDWIDTH) };
    struct mill_prediction prediction;
    struct mill_error ignored;
    memcpy(cut->mode, test->comparison.cut.mode, sizeof cut->mode);
    if (!test->comparison.force.is_predicted ||
        mill_predict(cut, test->comparison.force.k, band, &prediction, &ignored) != MILL_OK)
        return NAN;
    return prediction.summary.max_resultant_n;
}

double mill_trend_predict(const struct mill_study *study, const struct mill_test *test, const char *quantity,
                          enum mill_key_id key, double value)
{
    struct mill_conditions conditions = test->reduction.conditions;
    mill_conditions_set_number(&conditions, key, value);
    if (strstr(quantity, "waviness_um") == quantity || strstr(quantity, "scallop_um") == quantity)
        return predict_height_um(test, &conditions, quantity);
    struct mill_cut cut;
    struct mill_error ignored;
    if (mill_cut_of(&conditions, &test->comparison.model, NAN, &cut, &ignored) != MILL_OK)
        return NAN;
    if (strcmp(quantity, "mrr_mm3_s") == 0)
        return mill_cut_mrr_mm3_s(&cut);
    if (strcmp(quantity, "power_w") == 0)
        return predict_power_w(study, test, &conditions, &cut);
    return strcmp(quantity, "max_resultant_n") == 0 ? predict_peak_n(test, &cut) : NAN;
}
