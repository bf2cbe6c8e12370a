#include "recipes/results/cutting_fit.h"

#include <math.h>

#include "calibrate/waveform/fit.h"
#include "formats/study/keys.h"

static json_t *put_estimate(json_t *out, const char *name, const struct mill_fit *fit, size_t parameter)
{
    json_t *entry = mill_put_object(out, name);
    double value = fit->value.of[parameter];
    mill_put_number(entry, "value", value);
    mill_put_number(entry, "low", value - mill_fit_half_width(fit, parameter));
    mill_put_number(entry, "high", value + mill_fit_half_width(fit, parameter));
    return entry;
}

void mill_fit_put(json_t *out, struct mill_cutting_tests tests, const struct mill_fit *fit)
{
    json_t *coefficients = mill_put_object(out, "coefficients");
    for (size_t i = 0; i < (tests.options.is_power_law ? MILL_RUNOUT : MILL_EXPONENT); i++) {
        if (i < MILL_EXPONENT || mill_fit_uses(tests, i))
            mill_put_text(put_estimate(coefficients, mill_parameter_names[i], fit, i), "unit",
                          mill_keys[MILL_KEY_KTC + i].unit);
    }
    mill_put_xyz(out, "r_squared", fit->r_squared);
    mill_put_number(out, "rms_residual_n", fit->rms_residual_n);
    mill_put_count(out, "degrees_of_freedom", fit->degrees_of_freedom);
}

static void put_residuals(json_t *out, struct mill_cutting_tests tests, const double *fitted_n)
{
    json_t *residuals = mill_put_array(out, "residuals");
    for (size_t i = 0; i < tests.count; i++) {
        for (size_t axis = 0; axis < MILL_AXES; axis++) {
            double measured_n = tests.test[i].mean_n[axis];
            if (isnan(measured_n))
                continue;
            json_t *row = mill_append_object(residuals);
            mill_put_text(row, "id", tests.test[i].id);
            mill_put_text(row, "axis", (const char[]){ "xyz"[axis], '\0' });
            mill_put_number(row, "feed_per_tooth_mm", tests.test[i].cut.feed_per_tooth_mm);
            mill_put_number(row, "measured_n", measured_n);
            mill_put_number(row, "fitted_n", fitted_n[i * MILL_AXES + axis]);
            mill_put_number(row, "residual_n", measured_n - fitted_n[i * MILL_AXES + axis]);
        }
    }
}

static void put_modes(json_t *modes, const struct mill_fit *fit)
{
    for (size_t axis = 0; axis < MILL_AXES; axis++) {
        if (fit->value.of[MILL_MODE_HZ + axis] == 0)
            continue;
        json_t *mode = mill_append_object(modes);
        mill_put_text(mode, "axis", (const char[]){ "xyz"[axis], '\0' });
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

void mill_fit_put_details(json_t *out, struct mill_cutting_tests tests, const struct mill_fit *fit,
                          const struct mill_calibration *calibration, const double *fitted_n)
{
    struct mill_extra_fits extra = mill_extra_fits_of(tests);
    struct mill_runout runout = calibration->runout;
    mill_put_text(out, "method", tests.options.by_waveform ? "waveform" : "mean");
    mill_put_text(out, "model", tests.options.is_power_law ? "kienzle" : "linear");
    mill_put_number(out, "kc1_1", tests.options.is_power_law ? fit->value.of[MILL_KTC] : NAN);
    mill_put_number(out, "mc", tests.options.is_power_law ? fit->value.of[MILL_EXPONENT] : NAN);
    mill_put_count(out, "test_count", tests.count);
    mill_put_flag(out, "runout_fitted", extra.runout);
    mill_put_number(out, "runout_mm", runout.length_mm);
    mill_put_number(out, "runout_uncertainty_mm", mill_fit_half_width(fit, MILL_RUNOUT));
    mill_put_number(out, "runout_doubt_mm", mill_fit_half_width(fit, MILL_RUNOUT));
    mill_put_number(out, "runout_angle_deg", runout.angle_deg);
    mill_put_number(out, "rubbing_mm", runout.rubbing_mm);
    mill_put(out, "modes", NULL);
    if (extra.modes)
        put_modes(mill_put_array(out, "modes"), fit);
    mill_put(out, "covariance", NULL);
    if (isfinite(fit->coverage))
        put_covariance(mill_put_object(out, "covariance"), fit);
    json_t *range = mill_put_object(out, "range");
    put_range(range, "feed_per_tooth_mm", calibration->range.feed_per_tooth_mm);
    put_range(range, "cutting_speed_m_min", calibration->range.cutting_speed_m_min);
    put_range(range, "ap_mm", calibration->range.ap_mm);
    mill_put_number(out, "peak_scatter_percent", calibration->peak_scatter_percent);
    mill_put_number(out, "mean_scatter_percent", calibration->mean_scatter_percent);
    put_residuals(out, tests, fitted_n);
}
