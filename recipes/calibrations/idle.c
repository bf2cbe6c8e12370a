#include "recipes/calibrations/idle.h"

#include <math.h>

#include "recipes/keys/cut.h"
#include "recipes/keys/speeds.h"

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

static enum mill_status decode_points(const json_t *residuals, struct mill_idle_points *points,
                                      struct mill_error *err)
{
    points->point = calloc(json_array_size(residuals) + 1, sizeof *points->point);
    if (!points->point)
        return MILL_FAIL_MEMORY(err);
    for (; points->count < json_array_size(residuals); points->count++) {
        const json_t *row = json_array_get(residuals, points->count);
        points->point[points->count] =
            (struct mill_idle_point){ mill_get_text(row, "id"), mill_get_number(row, "rpm"),
                                      mill_get_number(row, "power_w"), mill_get_number(row, "start_s") };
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
    calibration->exists = true;
    calibration->saved = json_incref(saved);
    return decode_points(mill_get(saved, "residuals"), &calibration->points, err);
}

enum mill_status mill_idle_calibration_fit(struct mill_idle_calibration *calibration,
                                           struct mill_idle_points points, double degree, bool is_simulated,
                                           struct mill_notes *notes, struct mill_error *err)
{
    mill_idle_calibration_free(calibration);
    calibration->points = points;
    MILL_TRY(mill_idle_fit(points, degree, &calibration->fit, notes, err));
    calibration->model.idle = calibration->fit.model;
    calibration->exists = calibration->is_fitted = true;
    calibration->is_simulated = is_simulated;
    return MILL_OK;
}

void mill_idle_calibration_set_efficiency(struct mill_idle_calibration *calibration,
                                          struct mill_efficiency efficiency, size_t tests, bool is_simulated)
{
    if (!calibration->exists)
        calibration->is_simulated = is_simulated;
    calibration->exists = true;
    if (isnan(efficiency.value))
        return;
    calibration->model.efficiency = efficiency;
    calibration->has_efficiency = true;
    calibration->efficiency_tests = tests;
}

void mill_idle_calibration_free(struct mill_idle_calibration *calibration)
{
    free(calibration->points.point);
    json_decref(calibration->saved);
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
