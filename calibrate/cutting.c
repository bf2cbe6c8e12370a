#include "calibrate/cutting.h"

#include <math.h>
#include <stdlib.h>

#include "analyze/forces/measured_cut.h"
#include "calibrate/axes_check.h"
#include "calibrate/runout_fit.h"

/* Two slots whose feeds differ by 4 % and by 25 % have these separations. Under the first, 1 % of error in a
 * mean can move a coefficient by half its size. */
#define SEPARATION_TO_REFUSE 0.01
#define SEPARATION_TO_WARN 0.05
/* From plastics to hardened steel under the thinnest chips, in N/mm². */
#define KTC_LOWEST 20.0
#define KTC_HIGHEST 20000.0

static const char *const coefficient_names[MILL_COEFFICIENTS] = { "Ktc", "Krc", "Kac", "Kte", "Kre", "Kae" };

static size_t count_measured(struct mill_cutting_tests tests, size_t axis, double *lowest_mm,
                             double *highest_mm)
{
    size_t count = 0;
    *lowest_mm = INFINITY;
    *highest_mm = 0;
    for (size_t i = 0; i < tests.count; i++) {
        if (isnan(tests.test[i].mean_n[axis]))
            continue;
        count++;
        *lowest_mm = fmin(*lowest_mm, tests.test[i].cut.feed_per_tooth_mm);
        *highest_mm = fmax(*highest_mm, tests.test[i].cut.feed_per_tooth_mm);
    }
    return count;
}

/* Cutting terms grow with the chip and edge terms do not, so it is always another feed that is missing. */
static void advise_test(struct mill_cutting_tests tests, char *out, size_t size)
{
    for (size_t axis = 0; axis < MILL_AXES; axis++) {
        double lowest_mm = 0;
        double highest_mm = 0;
        size_t count = count_measured(tests, axis, &lowest_mm, &highest_mm);
        if (count == 0 && axis < 2) {
            mill_format(out, size, "no test has a force in %c; add mean_f%c, or a recording", "xy"[axis],
                        "xy"[axis]);
            return;
        }
        if (count > 0 && highest_mm < 1.5 * lowest_mm) {
            mill_format(out, size,
                        "add a test like '%s' at another feed, such as a feed_per_tooth of %.3g or %.3g mm%s",
                        tests.test[0].id, lowest_mm / 2, 2 * highest_mm,
                        axis == 2 ? ", with z measured" : "");
            return;
        }
    }
    mill_format(out, size, "add a test like '%s' at half or twice its feed, with all axes measured",
                tests.test[0].id);
}

static enum mill_status check_separation(struct mill_cutting_tests tests, const struct mill_mean_fit *fit,
                                         json_t *warnings, struct mill_error *err)
{
    char advice[MILL_MESSAGE_MAX / 2];
    advise_test(tests, advice, sizeof advice);
    if (!(fit->separation >= SEPARATION_TO_REFUSE))
        return MILL_FAIL(err, MILL_EDATA,
                         "the cutting and edge coefficients cannot be told apart with %s; %s",
                         tests.count == 1 ? "one test" : "these tests", advice);
    if (fit->separation < SEPARATION_TO_WARN)
        mill_warn(warnings, "the tests barely tell the cutting coefficients from the edge ones; %s", advice);
    if (fit->degrees_of_freedom == 0)
        mill_warn(warnings, "there are as many coefficients as mean forces, so the fit is exact and has no "
                            "intervals; add a test at another feed");
    return MILL_OK;
}

/* False if the coefficients are no use at all. */
static bool check_values(const struct mill_mean_fit *fit, json_t *warnings)
{
    static const enum mill_coefficient never_negative[] = { MILL_KTC, MILL_KRC, MILL_KTE, MILL_KRE };
    for (size_t i = 0; i < MILL_COUNT(never_negative); i++) {
        enum mill_coefficient k = never_negative[i];
        /* Exact data with a true zero leave rounding of either sign. */
        if (fit->k[k] >= -1e-5 * fabs(fit->k[MILL_KTC]))
            continue;
        bool may_be_zero = fit->k[k] + fit->half_width[k] >= 0;
        mill_warn(warnings, "%s is negative (%.3g), which is unphysical; %s", coefficient_names[k], fit->k[k],
                  may_be_zero
                      ? "its interval includes zero, so add tests over a wider range of feeds"
                      : "check axes, direction and the zero, and use the fit only within the tested feeds");
    }
    double ktc = fit->k[MILL_KTC];
    if (ktc > 0 && (ktc < KTC_LOWEST || ktc > KTC_HIGHEST))
        mill_warn(warnings,
                  "Ktc is %.3g N/mm², which is unphysical for any machined material; check scale and the "
                  "units of feed, ap and ae",
                  ktc);
    if (fit->half_width[MILL_KTC] > 0.5 * fabs(ktc))
        mill_warn(warnings, "Ktc is uncertain by more than half its size; look for a stray test in the "
                            "residuals, or add tests");
    return ktc >= KTC_LOWEST && ktc <= KTC_HIGHEST;
}

static void check_axes_seen(struct mill_cutting_tests tests, const struct mill_mean_fit *fit,
                            json_t *warnings)
{
    bool rounded = false;
    for (size_t i = 0; i < tests.count; i++)
        rounded |= tests.test[i].cut.corner_radius_mm > 0 || tests.test[i].cut.operation == MILL_PLUNGE;
    if (rounded && isnan(fit->k[MILL_KAC]))
        mill_warn(warnings, "with no z, the axial force of a rounded or plunging cutter ends up in Krc and "
                            "Kre; measure z too");
}

static void advise_runout(struct mill_cutting_tests tests, json_t *warnings)
{
    const struct mill_cutting_test *worst = NULL;
    for (size_t i = 0; i < tests.count; i++) {
        const struct mill_cutting_test *test = &tests.test[i];
        double to_beat_percent = worst ? worst->imbalance_percent : MILL_IMBALANCE_CLEAR_PERCENT;
        if (mill_cut_has_equal_teeth(&test->cut) && test->waveform && !test->fits_runout &&
            test->imbalance_percent > to_beat_percent)
            worst = test;
    }
    if (worst)
        mill_warn(warnings,
                  "the teeth cut unequally: their peaks differ by %.0f %% in test '%s', so a model with no "
                  "runout predicts too low a peak; set runout to fit",
                  worst->imbalance_percent, worst->id);
}

/* A tooth that barely cuts bends the curve of force against feed, so a micron of runout can move them far. */
static void warn_of_moves(const struct mill_mean_fit *plain, const struct mill_mean_fit *fit,
                          json_t *warnings)
{
    struct mill_text moves = { 0 };
    for (size_t k = MILL_KTC; k <= MILL_KAC; k++) {
        double move = fabs(fit->k[k] - plain->k[k]);
        if (move > 0.25 * fabs(plain->k[k]) && move > 0.05 * fabs(plain->k[MILL_KTC]))
            mill_text_printf(&moves, "%s%s from %.0f to %.0f", moves.length > 0 ? ", " : "",
                             coefficient_names[k], plain->k[k], fit->k[k]);
    }
    if (moves.length > 0)
        mill_warn(warnings,
                  "fitting the runout moves %s N/mm²; quote these coefficients only together with the "
                  "runout, or calibrate at feeds well above twice the runout",
                  mill_text_string(&moves));
    mill_text_free(&moves);
}

static void put_fit(json_t *out, const struct mill_mean_fit *fit)
{
    json_t *coefficients = mill_put_object(out, "coefficients");
    for (size_t k = 0; k < MILL_COEFFICIENTS; k++) {
        const struct mill_key *key = &mill_keys[MILL_KEY_KTC + k];
        json_t *entry = mill_put_object(coefficients, key->name);
        mill_put_number(entry, "value", fit->k[k]);
        mill_put_number(entry, "low", fit->k[k] - fit->half_width[k]);
        mill_put_number(entry, "high", fit->k[k] + fit->half_width[k]);
        mill_put_text(entry, "unit", key->unit);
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
            return (struct mill_runout){ NAN, NAN };
    }
    return (struct mill_runout){ first->runout_mm, first->runout_angle_deg };
}

static enum mill_status calibrate(struct mill_cutting_tests tests, double *fitted_n, json_t *out,
                                  json_t *warnings, struct mill_error *err)
{
    struct mill_mean_fit plain;
    MILL_TRY(mill_mean_fit(tests, (struct mill_runout){ 0 }, &plain, fitted_n, err));
    MILL_TRY(check_separation(tests, &plain, warnings, err));
    bool wrong_axes = false;
    MILL_TRY(mill_axes_check(tests, &wrong_axes, warnings, err));

    bool fits_runout = false;
    for (size_t i = 0; i < tests.count; i++)
        fits_runout |= tests.test[i].fits_runout;
    struct mill_mean_fit fit = plain;
    struct mill_runout runout = given_runout(tests);
    if (fits_runout) {
        MILL_TRY(mill_runout_fit(tests, &runout, warnings, err));
        MILL_TRY(mill_mean_fit(tests, runout, &fit, fitted_n, err));
        warn_of_moves(&plain, &fit, warnings);
    }
    advise_runout(tests, warnings);
    check_axes_seen(tests, &fit, warnings);
    mill_put_flag(out, "unphysical", !check_values(&fit, warnings) || wrong_axes);
    mill_put_count(out, "test_count", tests.count);
    mill_put_flag(out, "runout_fitted", fits_runout);
    mill_put_number(out, "runout_mm", runout.length_mm);
    mill_put_number(out, "runout_angle_deg", runout.angle_deg);
    put_fit(out, &fit);
    put_residuals(out, tests, fitted_n);
    if (fits_runout)
        put_fit(mill_put_object(out, "without_runout"), &plain);
    else
        mill_put(out, "without_runout", NULL);
    return MILL_OK;
}

enum mill_status mill_calibrate_cutting(struct mill_cutting_tests tests, json_t *out, json_t *warnings,
                                        struct mill_error *err)
{
    if (tests.count == 0)
        return MILL_FAIL(err, MILL_EDATA,
                         "no calibration test has a usable measurement; give at least two, at different "
                         "feeds, a force_file or typed means");
    double *fitted_n = calloc(tests.count * MILL_AXES, sizeof *fitted_n);
    if (!fitted_n)
        return MILL_FAIL_MEMORY(err);
    enum mill_status status = calibrate(tests, fitted_n, out, warnings, err);
    free(fitted_n);
    return status;
}
