#include "recipes/results/idle_calibration.h"

#include <string.h>

#include "base/number.h"
#include "base/version.h"
#include "formats/study/calibration_file.h"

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
}

json_t *mill_idle_calibration_encode(const struct mill_idle_calibration *calibration)
{
    if (!calibration->exists)
        return NULL;
    json_t *out = calibration->saved ? json_copy(calibration->saved) : json_object();
    if (calibration->is_fitted) {
        mill_put_flag(out, "simulated", calibration->is_simulated);
        put_fit(out, &calibration->fit, calibration->points);
    } else if (!calibration->saved) {
        mill_put_count(out, "format_version", MILL_IDLE_VERSION);
        mill_put_flag(out, "simulated", calibration->is_simulated);
    }
    if (calibration->model.idle.terms > 0)
        put_typed_form(out, &calibration->model.idle);
    if (calibration->efficiency_tests > 0) {
        mill_put_number(out, "efficiency", calibration->model.efficiency.value);
        mill_put_number(out, "efficiency_low", calibration->model.efficiency.low);
        mill_put_number(out, "efficiency_high", calibration->model.efficiency.high);
        mill_put_count(out, "efficiency_tests", calibration->efficiency_tests);
    }
    return out;
}
