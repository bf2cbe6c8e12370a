#include "recipes/results/cutting_fit.h"

#include <math.h>

#include "formats/study/keys.h"

void mill_estimate_put(json_t *coefficients, size_t parameter, double value, double half_width)
{
    json_t *entry = mill_put_object(coefficients, mill_parameter_names[parameter]);
    mill_put_number(entry, "value", value);
    mill_put_number(entry, "low", value - half_width);
    mill_put_number(entry, "high", value + half_width);
    mill_put_text(entry, "unit", mill_keys[MILL_KEY_KTC + parameter].unit);
}

static void put_coefficients(json_t *out, const struct mill_cutting_fit *whole, const struct mill_fit *fit)
{
    json_t *coefficients = mill_put_object(out, "coefficients");
    for (size_t i = 0; i < MILL_RUNOUT; i++) {
        if (i < MILL_EXPONENT || whole->has_parameter[i])
            mill_estimate_put(coefficients, i, fit->value.of[i], mill_fit_half_width(fit, i));
    }
    mill_put_xyz(out, "r_squared", fit->r_squared);
    mill_put_number(out, "rms_residual_n", fit->rms_residual_n);
    mill_put_count(out, "degrees_of_freedom", fit->degrees_of_freedom);
}

static const char *const axis_names[MILL_AXES] = { "x", "y", "z" };

static void put_residuals(json_t *residuals, const struct mill_test_evidence *test)
{
    for (size_t axis = 0; axis < MILL_AXES; axis++) {
        if (isnan(test->measured_n[axis]))
            continue;
        json_t *row = mill_append_object(residuals);
        mill_put_text(row, "id", test->id);
        mill_put_text(row, "axis", axis_names[axis]);
        mill_put_number(row, "feed_per_tooth_mm", test->feed_per_tooth_mm);
        mill_put_number(row, "measured_n", test->measured_n[axis]);
        mill_put_number(row, "fitted_n", test->fitted_n[axis]);
        mill_put_number(row, "residual_n", test->measured_n[axis] - test->fitted_n[axis]);
    }
}

/* The keys `pull_percent` and `pulls` are released names of the same values. */
static void put_influence(json_t *row, const struct mill_test_evidence *test)
{
    mill_put_text(row, "id", test->id);
    mill_put_number(row, "influence_percent", test->influence_percent);
    mill_put_flag(row, "outlier", test->is_outlier);
    mill_put_number(row, "pull_percent", test->influence_percent);
    mill_put_flag(row, "pulls", test->is_outlier);
}

/* The keys with "doubt" in their name are released names of the uncertainties. */
static void put_modes(json_t *modes, const struct mill_fit *fit)
{
    for (size_t axis = 0; axis < MILL_AXES; axis++) {
        if (fit->value.of[MILL_MODE_HZ + axis] == 0)
            continue;
        json_t *mode = mill_append_object(modes);
        mill_put_text(mode, "axis", axis_names[axis]);
        mill_put_number(mode, "frequency_hz", fit->value.of[MILL_MODE_HZ + axis]);
        mill_put_number(mode, "frequency_uncertainty_hz", mill_fit_half_width(fit, MILL_MODE_HZ + axis));
        mill_put_number(mode, "frequency_doubt_hz", mill_fit_half_width(fit, MILL_MODE_HZ + axis));
        mill_put_number(mode, "damping", fit->value.of[MILL_MODE_DAMPING + axis]);
    }
}

static void put_covariance(json_t *out, const struct mill_fit *fit)
{
    mill_put_number(out, "coverage_factor", fit->coverage);
    json_t *matrix = mill_put_object(out, "matrix");
    for (size_t i = 0; i < MILL_PARAMETERS; i++) {
        json_t *row = fit->is_free[i] ? mill_put_object(matrix, mill_parameter_names[i]) : NULL;
        for (size_t j = 0; row && j <= i; j++) {
            if (fit->is_free[j])
                mill_put_number(row, mill_parameter_names[j], fit->covariance.of[i][j]);
        }
    }
}

static void put_range(json_t *out, const char *key, struct mill_range range)
{
    mill_put(out, key, mill_json_numbers((const double[]){ range.low, range.high }, 2));
}

static void put_options(json_t *out, struct mill_fit_options options)
{
    mill_put_text(out, "method", options.by_waveform ? "waveform" : "mean");
    mill_put_text(out, "model", options.is_power_law ? "kienzle" : "linear");
}

static void put_calibration(json_t *out, const struct mill_cutting_fit *whole)
{
    const struct mill_calibration *calibration = &whole->calibration;
    const struct mill_fit *fit = &whole->fit;
    bool is_kienzle = whole->options.is_power_law;
    mill_put_flag(out, "unphysical", calibration->is_unphysical);
    put_options(out, whole->options);
    mill_put_number(out, "kc1_1", is_kienzle ? fit->value.of[MILL_KTC] : NAN);
    mill_put_number(out, "mc", is_kienzle ? fit->value.of[MILL_EXPONENT] : NAN);
    mill_put_count(out, "test_count", whole->test_count);
    mill_put_flag(out, "runout_fitted", whole->is_runout_fitted);
    mill_put_number(out, "runout_mm", calibration->runout.length_mm);
    mill_put_number(out, "runout_uncertainty_mm", mill_fit_half_width(fit, MILL_RUNOUT));
    mill_put_number(out, "runout_doubt_mm", mill_fit_half_width(fit, MILL_RUNOUT));
    mill_put_number(out, "runout_angle_deg", calibration->runout.angle_deg);
    mill_put_number(out, "rubbing_mm", calibration->runout.rubbing_mm);
    mill_put(out, "modes", NULL);
    if (calibration->has_modes)
        put_modes(mill_put_array(out, "modes"), fit);
    mill_put(out, "covariance", NULL);
    if (isfinite(fit->coverage))
        put_covariance(mill_put_object(out, "covariance"), fit);
    json_t *range = mill_put_object(out, "range");
    put_range(range, "feed_per_tooth_mm", calibration->range.feed_per_tooth_mm);
    put_range(range, "cutting_speed_m_min", calibration->range.cutting_speed_m_min);
    put_range(range, "ap_mm", calibration->range.ap_mm);
    json_t *error = mill_put_object(out, "model_error");
    mill_put_number(error, "peak_percent", calibration->error.peak_percent);
    mill_put_number(error, "mean_percent", calibration->error.mean_percent);
    mill_put_number(error, "tests", calibration->error.tests);
    mill_put_flag(error, "left_out", calibration->error.is_left_out);
    mill_put_number(out, "peak_scatter_percent", calibration->peak_scatter_percent);
    mill_put_number(out, "mean_scatter_percent", calibration->mean_scatter_percent);
}

static void put_way(json_t *out, const struct mill_way_of_fitting *way)
{
    put_options(out, way->options);
    mill_put_count(out, "left_out", way->count);
    mill_put_number(out, "peak_rms_percent", way->peak_rms_percent);
    mill_put_number(out, "worst_peak_error_percent", way->worst_peak_error_percent);
    mill_put_number(out, "mean_rms_percent", way->mean_rms_percent);
    json_t *tests = mill_put_array(out, "tests");
    for (size_t i = 0; i < way->count; i++) {
        json_t *row = mill_append_object(tests);
        mill_put_text(row, "id", way->tests[i].id);
        mill_put_number(row, "peak_error_percent", way->tests[i].peak_error_percent);
        mill_put_number(row, "mean_miss_percent", way->tests[i].mean_miss_percent);
    }
}

void mill_cutting_fit_put(json_t *out, const struct mill_cutting_fit *fit)
{
    if (fit->intervals_from != MILL_FROM_MEANS)
        mill_put_text(out, "intervals_from",
                      fit->intervals_from == MILL_FROM_TESTS ? "tests" : "blocks of revolutions");
    put_calibration(out, fit);
    json_t *residuals = mill_put_array(out, "residuals");
    for (size_t i = 0; i < fit->test_count; i++)
        put_residuals(residuals, &fit->tests[i]);
    put_coefficients(out, fit, &fit->fit);
    mill_put(out, "without_runout", NULL);
    if (fit->has_fit_without_runout)
        put_coefficients(mill_put_object(out, "without_runout"), fit, &fit->without_runout);
    json_t *influence = mill_put_array(out, "influence");
    for (size_t i = 0; i < fit->test_count; i++)
        put_influence(mill_append_object(influence), &fit->tests[i]);
    json_t *ways = mill_put_array(out, "cross_validation");
    for (size_t i = 0; i < fit->cross_validation.count; i++)
        put_way(mill_append_object(ways), &fit->cross_validation.way[i]);
}
