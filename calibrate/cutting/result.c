#include "calibrate/cutting/result.h"

#include <math.h>

#include "calibrate/waveform/fit.h"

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

/* The runout that all tests share, if they were given one, so that a saved calibration carries it. */
static struct mill_runout given_runout(struct mill_cutting_tests tests)
{
    const struct mill_cut *first = &tests.test[0].cut;
    for (size_t i = 1; i < tests.count; i++) {
        const struct mill_cut *cut = &tests.test[i].cut;
        if (cut->runout_mm != first->runout_mm || cut->runout_angle_deg != first->runout_angle_deg)
            return (struct mill_runout){ NAN, NAN, NAN };
    }
    return (struct mill_runout){ first->runout_mm, first->runout_angle_deg, 0 };
}

static void put_modes(json_t *modes, const struct mill_fit *fit)
{
    for (size_t axis = 0; axis < MILL_AXES; axis++) {
        if (fit->value.of[MILL_MODE_HZ + axis] == 0)
            continue;
        json_t *mode = mill_append_object(modes);
        mill_put_text(mode, "axis", (const char[]){ "xyz"[axis], '\0' });
        mill_put_number(mode, "frequency_hz", fit->value.of[MILL_MODE_HZ + axis]);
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

static void widen(json_t *range, const char *key, double value)
{
    const json_t *ends = mill_get(range, key);
    const double wider[] = { fmin(value, mill_number_in(ends, 0)), fmax(value, mill_number_in(ends, 1)) };
    mill_put(range, key, mill_json_numbers(wider, 2));
}

/* What was cut, and how much single revolutions scattered, as shares of the force. */
static void put_experience(json_t *out, struct mill_cutting_tests tests)
{
    json_t *range = mill_put_object(out, "range");
    double count = 0;
    double peak_squares = 0;
    double mean_squares = 0;
    for (const struct mill_cutting_test *test = tests.test; test < tests.test + tests.count; test++) {
        widen(range, "feed_per_tooth_mm", test->cut.feed_per_tooth_mm);
        widen(range, "cutting_speed_m_min", M_PI * test->cut.diameter_mm * test->cut.rpm / 1000);
        widen(range, "ap_mm", test->cut.operation == MILL_PLUNGE ? NAN : test->cut.ap_mm);
        const struct mill_measured_cut *cut = test->measured;
        if (!cut || isnan(cut->scatter.max_resultant_n * cut->scatter.mean_resultant_n))
            continue;
        count++;
        peak_squares += pow(cut->scatter.max_resultant_n / cut->summary.max_resultant_n, 2);
        mean_squares += pow(cut->scatter.mean_resultant_n / cut->summary.mean_resultant_n, 2);
    }
    mill_put_number(out, "peak_scatter_percent", 100 * sqrt(peak_squares / count));
    mill_put_number(out, "mean_scatter_percent", 100 * sqrt(mean_squares / count));
}

void mill_fit_put_details(json_t *out, struct mill_cutting_tests tests, const struct mill_fit *fit,
                          const double *fitted_n)
{
    struct mill_wave_wishes wishes = mill_wave_wishes_of(tests);
    struct mill_runout runout = wishes.runout ? mill_runout_in(&fit->value) : given_runout(tests);
    mill_put_text(out, "method", tests.options.by_waveform ? "waveform" : "mean");
    mill_put_text(out, "model", tests.options.is_power_law ? "kienzle" : "linear");
    mill_put_number(out, "kc1_1", tests.options.is_power_law ? fit->value.of[MILL_KTC] : NAN);
    mill_put_number(out, "mc", tests.options.is_power_law ? fit->value.of[MILL_EXPONENT] : NAN);
    mill_put_count(out, "test_count", tests.count);
    mill_put_flag(out, "runout_fitted", wishes.runout);
    mill_put_number(out, "runout_mm", runout.length_mm);
    mill_put_number(out, "runout_doubt_mm", mill_fit_half_width(fit, MILL_RUNOUT));
    mill_put_number(out, "runout_angle_deg", runout.angle_deg);
    double rubbing_mm = runout.rubbing_mm == 0 ? tests.test[0].cut.rubbing_mm : runout.rubbing_mm;
    mill_put_number(out, "rubbing_mm", rubbing_mm > 0 ? rubbing_mm : NAN);
    mill_put(out, "modes", NULL);
    if (wishes.modes)
        put_modes(mill_put_array(out, "modes"), fit);
    mill_put(out, "covariance", NULL);
    if (isfinite(fit->coverage))
        put_covariance(mill_put_object(out, "covariance"), fit);
    put_experience(out, tests);
    put_residuals(out, tests, fitted_n);
}
