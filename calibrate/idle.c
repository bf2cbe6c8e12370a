#include "calibrate/idle.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdlib.h>

#include "calibrate/least_squares.h"
#include "formats/study/calibration_file.h"
#include "formats/version.h"

#define SEPARATION_MIN 1e-9
#define CHANCE 0.05
/* A power that varies by more than this share is not called flat, however few its points. */
#define FLAT_SHARE 0.15
enum { USUAL_DEGREE = 2 };

static double value_of(const json_t *points, size_t index, const char *key)
{
    return mill_get_number(json_array_get(points, index), key);
}

static enum mill_status fit_polynomial(const json_t *points, size_t degree, struct mill_linear_fit *fit,
                                       struct mill_error *err)
{
    size_t count = json_array_size(points);
    double *matrix = calloc(count * (degree + 2), sizeof *matrix);
    if (!matrix)
        return MILL_FAIL_MEMORY(err);
    double *observed = matrix + count * (degree + 1);
    for (size_t i = 0; i < count; i++) {
        observed[i] = value_of(points, i, "power_w");
        for (size_t k = 0; k <= degree; k++)
            matrix[i * (degree + 1) + k] = pow(value_of(points, i, "rpm"), (double)k);
    }
    enum mill_status status =
        mill_least_squares(&(struct mill_linear_problem){ matrix, observed, count, degree + 1 }, fit, err);
    free(matrix);
    return status;
}

/* Those that differ by over 1 %, up to `enough`. */
static size_t count_speeds(const json_t *points, size_t enough)
{
    double speeds[MILL_UNKNOWNS_MAX];
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(points) && count < enough; i++) {
        size_t known = 0;
        while (known < count && fabs(value_of(points, i, "rpm") / speeds[known] - 1) > 0.01)
            known++;
        if (known == count)
            speeds[count++] = value_of(points, i, "rpm");
    }
    return count;
}

static bool is_flat(const struct mill_linear_fit *constant, const struct mill_linear_fit *fit, size_t degree,
                    bool is_given)
{
    double spread =
        sqrt(constant->residual_squares / (double)(constant->degrees_of_freedom + 1)) / constant->value[0];
    if (spread < 1e-7)
        return true;
    if (is_given || fit->degrees_of_freedom == 0 || spread > FLAT_SHARE / 3)
        return false;
    double freedom = (double)fit->degrees_of_freedom;
    return gsl_cdf_fdist_Q((constant->residual_squares / fit->residual_squares - 1) * freedom /
                               (double)degree,
                           (double)degree, freedom) > CHANCE;
}

static void put_polynomial(json_t *out, json_t *points, const struct mill_linear_fit *fit, size_t degree,
                           double total_squares)
{
    double range_rpm[2] = { INFINITY, 0 };
    for (size_t i = 0; i < json_array_size(points); i++) {
        double rpm = value_of(points, i, "rpm");
        double fitted_w = 0;
        for (size_t k = degree + 1; k-- > 0;)
            fitted_w = fitted_w * rpm + fit->value[k];
        mill_put_number(json_array_get(points, i), "fitted_w", fitted_w);
        mill_put_number(json_array_get(points, i), "residual_w", value_of(points, i, "power_w") - fitted_w);
        range_rpm[0] = fmin(range_rpm[0], rpm);
        range_rpm[1] = fmax(range_rpm[1], rpm);
    }
    mill_put_count(out, "format_version", MILL_IDLE_VERSION);
    mill_put_text(out, "program", "millscope " MILL_VERSION);
    mill_put_count(out, "degree", degree);
    mill_put(out, "polynomial_w", mill_json_numbers(fit->value, degree + 1));
    mill_put(out, "rpm_range", mill_json_numbers(range_rpm, 2));
    mill_put_number(out, "r_squared", degree > 0 ? 1 - fit->residual_squares / total_squares : NAN);
    mill_put_number(out, "rms_residual_w", sqrt(fit->residual_squares / (double)json_array_size(points)));
    mill_put_count(out, "degrees_of_freedom", fit->degrees_of_freedom);
    json_t *terms = mill_put_array(out, "terms");
    for (size_t k = 0; k <= degree; k++) {
        json_t *term = mill_append_object(terms);
        char unit[16];
        mill_format(unit, sizeof unit, k == 0 ? "W" : "W/rpm^%zu", k);
        mill_put_text(term, "unit", unit);
        mill_put_number(term, "coefficient", fit->value[k]);
        mill_put_number(term, "low", fit->value[k] - fit->half_width[k]);
        mill_put_number(term, "high", fit->value[k] + fit->half_width[k]);
    }
    /* Scaled so that it gives the square of a 95 % interval's half. */
    json_t *spread = mill_put_array(out, "spread");
    for (size_t i = 0; i < (degree + 1) * (degree + 1) && fit->degrees_of_freedom > 0; i++)
        json_array_append_new(spread, mill_json_number(fit->coverage * fit->coverage *
                                                       fit->covariance[i / (degree + 1)][i % (degree + 1)]));
    json_object_set(out, "residuals", points);
    mill_idle_spell(out);
}

enum mill_status mill_calibrate_idle(json_t *points, double degree, json_t *out, struct mill_notes *notes,
                                     struct mill_error *err)
{
    size_t wanted = isnan(degree) ? USUAL_DEGREE : (size_t)degree;
    size_t speeds = count_speeds(points, wanted + 1);
    if (speeds == 0)
        return MILL_FAIL(err, MILL_EDATA,
                         "there is no idle power to fit; give tests the role idle, with an rpm and a power "
                         "or a power_file");
    if (speeds <= wanted && !isnan(degree))
        return MILL_FAIL(
            err, MILL_EDATA,
            "a degree of %zu needs %zu different speeds, and there are %zu; add some, or lower it", wanted,
            wanted + 1, speeds);
    if (speeds <= wanted)
        mill_note(notes, MILL_NOTE_IDLE_DEGREE_LOWERED,
                  "with only %zu speed(s) the idle polynomial has degree %zu; add more", speeds, speeds - 1);
    size_t used = speeds - 1;
    struct mill_linear_fit constant;
    struct mill_linear_fit fit;
    MILL_TRY(fit_polynomial(points, 0, &constant, err));
    MILL_TRY(fit_polynomial(points, used, &fit, err));
    if (!(fit.separation > SEPARATION_MIN))
        return MILL_FAIL(err, MILL_EDATA,
                         "the speeds are too close for a degree of %zu; spread them, or lower it", used);
    if (used > 0 && is_flat(&constant, &fit, used, !isnan(degree))) {
        mill_note(notes, MILL_NOTE_IDLE_DEGREE_LOWERED,
                  "the idle power does not change with the speed beyond its scatter, so it is a constant");
        fit = constant;
        used = 0;
    }
    if (fit.degrees_of_freedom == 0)
        mill_note(notes, MILL_NOTE_EXACT_FIT,
                  "there are as many idle coefficients as points, so the fit is exact and has no intervals; "
                  "add a speed");
    put_polynomial(out, points, &fit, used, constant.residual_squares);
    return MILL_OK;
}
