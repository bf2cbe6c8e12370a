#include "recipes/calibrations/idle.h"

#include <math.h>
#include <string.h>

#include "base/number.h"
#include "base/version.h"
#include "formats/study/calibration_file.h"
#include "recipes/keys/cut.h"
#include "recipes/keys/speeds.h"

/* As a cell of a sheet would hold it. */
static void put_typed_form(json_t *out, const struct mill_idle_model *model)
{
    char text[MILL_IDLE_TERMS_MAX * MILL_NUMBER_TEXT_MAX] = "";
    for (size_t k = 0; k < model->terms; k++) {
        size_t used = strlen(text);
        mill_format(text + used, sizeof text - used, "%s%.10g", k > 0 ? " " : "", model->coefficient[k]);
    }
    mill_put_text(out, "idle", text);
}

static enum mill_status decode_polynomial(const json_t *saved, struct mill_idle_model *model,
                                          struct mill_error *err)
{
    const json_t *polynomial = mill_get(saved, "polynomial_w");
    const json_t *spread = mill_get(saved, "spread");
    size_t terms = json_array_size(polynomial);
    if (terms > MILL_IDLE_TERMS_MAX)
        return MILL_FAIL(err, MILL_EDATA, "its polynomial_w has over %d terms; calibrate again",
                         MILL_IDLE_TERMS_MAX);
    *model = (struct mill_idle_model){ .terms = terms,
                                       .lowest_rpm = mill_number_in(mill_get(saved, "rpm_range"), 0),
                                       .highest_rpm = mill_number_in(mill_get(saved, "rpm_range"), 1) };
    bool has_covariance = json_array_size(spread) == terms * terms;
    for (size_t row = 0; row < terms; row++) {
        model->coefficient[row] = mill_number_in(polynomial, row);
        if (isnan(model->coefficient[row]))
            return MILL_FAIL(err, MILL_EDATA, "term %zu of its polynomial_w is not a number; calibrate again",
                             row + 1);
        for (size_t column = 0; column < terms && has_covariance; column++)
            model->scaled_covariance[row][column] = mill_number_in(spread, row * terms + column);
    }
    return MILL_OK;
}

enum mill_status mill_idle_calibration_decode(struct mill_idle_calibration *calibration, json_t *saved,
                                              struct mill_error *err)
{
    mill_idle_calibration_free(calibration);
    struct mill_power_model *model = &calibration->model;
    MILL_TRY(decode_polynomial(saved, &model->idle, err));
    model->efficiency = (struct mill_efficiency){ mill_get_number(saved, "efficiency"),
                                                  mill_get_number(saved, "efficiency_low"),
                                                  mill_get_number(saved, "efficiency_high") };
    calibration->has_efficiency = model->efficiency.value > 0;
    calibration->is_simulated = json_is_true(mill_get(saved, "simulated"));
    calibration->result = json_incref(saved);
    if (model->idle.terms > 0)
        put_typed_form(saved, &model->idle);
    return MILL_OK;
}

static void put_terms(json_t *terms, const struct mill_idle_fit *fit)
{
    for (size_t k = 0; k < fit->model.terms; k++) {
        json_t *term = mill_append_object(terms);
        char unit[16];
        mill_format(unit, sizeof unit, k == 0 ? "W" : "W/rpm^%zu", k);
        mill_put_text(term, "unit", unit);
        mill_put_number(term, "coefficient", fit->model.coefficient[k]);
        mill_put_number(term, "low", fit->model.coefficient[k] - fit->half_width[k]);
        mill_put_number(term, "high", fit->model.coefficient[k] + fit->half_width[k]);
    }
}

static void put_residuals(json_t *rows, const struct mill_idle_model *model, struct mill_idle_points points)
{
    for (size_t i = 0; i < points.count; i++) {
        const struct mill_idle_point *point = &points.point[i];
        double fitted_w = mill_idle_polynomial_w(model, point->rpm);
        char step[32];
        mill_format(step, sizeof step, "step-%zu", i + 1);
        json_t *row = mill_append_object(rows);
        mill_put_text(row, "id", point->id ? point->id : step);
        mill_put_number(row, "rpm", point->rpm);
        mill_put_number(row, "power_w", point->power_w);
        if (!point->id)
            mill_put_number(row, "start_s", point->start_s);
        mill_put_number(row, "fitted_w", fitted_w);
        mill_put_number(row, "residual_w", point->power_w - fitted_w);
    }
}

static void put_fit(json_t *out, const struct mill_idle_fit *fit, struct mill_idle_points points)
{
    const struct mill_idle_model *model = &fit->model;
    mill_put_count(out, "format_version", MILL_IDLE_VERSION);
    mill_put_text(out, "program", "millscope " MILL_VERSION);
    mill_put_count(out, "degree", model->terms - 1);
    mill_put(out, "polynomial_w", mill_json_numbers(model->coefficient, model->terms));
    mill_put(out, "rpm_range",
             mill_json_numbers((const double[]){ model->lowest_rpm, model->highest_rpm }, 2));
    mill_put_number(out, "r_squared", fit->r_squared);
    mill_put_number(out, "rms_residual_w", fit->rms_residual_w);
    mill_put_count(out, "degrees_of_freedom", fit->degrees_of_freedom);
    put_terms(mill_put_array(out, "terms"), fit);
    mill_put_array(out, "spread");
    for (size_t row = 0; row < model->terms && fit->degrees_of_freedom > 0; row++) {
        for (size_t column = 0; column < model->terms; column++)
            mill_append_number(out, "spread", model->scaled_covariance[row][column]);
    }
    put_residuals(mill_put_array(out, "residuals"), model, points);
    put_typed_form(out, model);
}

enum mill_status mill_idle_calibration_fit(struct mill_idle_calibration *calibration,
                                           struct mill_idle_points points, double degree, bool is_simulated,
                                           struct mill_notes *notes, struct mill_error *err)
{
    mill_idle_calibration_free(calibration);
    struct mill_idle_fit fit;
    MILL_TRY(mill_idle_fit(points, degree, &fit, notes, err));
    calibration->model.idle = fit.model;
    calibration->is_simulated = is_simulated;
    calibration->result = json_object();
    mill_put_flag(calibration->result, "simulated", is_simulated);
    put_fit(calibration->result, &fit, points);
    return MILL_OK;
}

void mill_idle_calibration_set_efficiency(struct mill_idle_calibration *calibration,
                                          struct mill_efficiency efficiency, size_t tests, bool is_simulated)
{
    if (!calibration->result) {
        calibration->is_simulated = is_simulated;
        calibration->result = json_object();
        mill_put_count(calibration->result, "format_version", MILL_IDLE_VERSION);
        mill_put_flag(calibration->result, "simulated", is_simulated);
    }
    if (isnan(efficiency.value))
        return;
    calibration->model.efficiency = efficiency;
    calibration->has_efficiency = true;
    mill_put_number(calibration->result, "efficiency", efficiency.value);
    mill_put_number(calibration->result, "efficiency_low", efficiency.low);
    mill_put_number(calibration->result, "efficiency_high", efficiency.high);
    mill_put_count(calibration->result, "efficiency_tests", tests);
}

void mill_idle_calibration_free(struct mill_idle_calibration *calibration)
{
    json_decref(calibration->result);
    *calibration = (struct mill_idle_calibration){ 0 };
}

enum mill_status mill_power_model_of(const struct mill_conditions *conditions,
                                     const struct mill_idle_calibration *calibration,
                                     struct mill_power_model *model, struct mill_error *err)
{
    if (calibration && calibration->has_efficiency && !mill_has(conditions, MILL_KEY_EFFICIENCY))
        model->efficiency = calibration->model.efficiency;
    else
        model->efficiency =
            (struct mill_efficiency){ mill_number_of(conditions, MILL_KEY_EFFICIENCY), NAN, NAN };

    if (calibration && calibration->model.idle.terms > 0 && !mill_has(conditions, MILL_KEY_IDLE)) {
        model->idle = calibration->model.idle;
        return MILL_OK;
    }
    MILL_TRY(mill_idle_model_parse(mill_text_of(conditions, MILL_KEY_IDLE), &model->idle, err));
    model->idle.lowest_rpm = mill_number_of(conditions, MILL_KEY_IDLE_FROM);
    model->idle.highest_rpm = mill_number_of(conditions, MILL_KEY_IDLE_TO);
    return MILL_OK;
}

enum mill_status mill_given_idle_power(const struct mill_conditions *conditions, double *idle_w,
                                       struct mill_error *err)
{
    struct mill_power_model model;
    MILL_TRY(mill_power_model_of(conditions, NULL, &model, err));
    return mill_idle_power(&model.idle, mill_programmed_rpm(conditions), idle_w, NULL, err);
}
