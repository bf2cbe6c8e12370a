#include "analyze/models/bands.h"

#include <math.h>
#include <string.h>

#include "analyze/models/covariance.h"

#define NORMAL_95 1.96

/* After the cutting parameters' directions come those of the idle polynomial, and last that of the
 * efficiency. */
enum { FIRST_IDLE_SHIFT = MILL_PARAMETERS, EFFICIENCY_SHIFT = MILL_SHIFTS - 1 };
enum { PEAK = MILL_LOADS, VALUES };

/* The columns of the covariance's Cholesky factor are independent directions of uncertainty. */
static bool find_directions(const struct mill_parameter_uncertainty *uncertainty,
                            struct mill_covariance *lower)
{
    double factor = pow(uncertainty->coverage_factor, 2);
    struct mill_covariance scaled = { 0 };
    for (size_t i = 0; i < MILL_PARAMETERS; i++) {
        for (size_t j = 0; j <= i; j++)
            scaled.of[i][j] = factor * uncertainty->covariance.of[i][j];
    }
    mill_cholesky(&scaled, uncertainty->is_free, 0, lower);
    return isfinite(factor);
}

struct subject {
    const struct mill_cut *cut;
    struct mill_measurement_band band;
    bool with_peak;
};

static bool evaluate(struct subject subject, const struct mill_parameters *at, struct mill_unit_spectra *unit,
                     double values[VALUES])
{
    struct mill_cut cut = *subject.cut;
    struct mill_error ignored;
    struct mill_harmonics harmonics;
    mill_parameters_apply(at, true, true, &cut);
    if (!unit->is_made || subject.with_peak) {
        if ((subject.with_peak ? mill_unit_spectra_update(unit, &cut, &ignored)
                               : mill_engine_mean(&cut, &unit->mean, &ignored)) != MILL_OK)
            return false;
    }
    unit->is_made = true;
    mill_engine_combine(&unit->mean, at->of, values);
    values[PEAK] = NAN;
    if (!subject.with_peak)
        return true;
    size_t orders =
        (size_t)fmin(MILL_ORDERS, 1 + (double)mill_highest_harmonic(subject.band.bandwidth_hz, cut.rpm));
    harmonics.axes = isnan(at->of[MILL_KAC]) ? 2 : subject.band.axes;
    mill_unit_spectra_combine(unit, &cut, at->of, orders, &harmonics);
    values[PEAK] = mill_harmonics_peak_n(&harmonics, orders);
    return true;
}

bool mill_uncertainty_find(const struct mill_calibration *calibration, const struct mill_cut *cut,
                           const double k[MILL_COEFFICIENTS], struct mill_measurement_band band,
                           bool with_peak, struct mill_uncertainty *uncertainty)
{
    const bool *is_free = calibration->uncertainty.is_free;
    struct mill_covariance lower;
    struct subject subject = { cut, band, with_peak && isfinite(cut->helix_deg) };
    struct mill_parameters at = mill_parameters_of(cut, k);
    struct mill_unit_spectra units[2];
    double values[VALUES];
    units[0].is_made = false;
    memset(units[0].made_for, 0, sizeof units[0].made_for);
    memset(units[1].made_for, 0, sizeof units[1].made_for);
    *uncertainty = (struct mill_uncertainty){ 0 };
    if (!find_directions(&calibration->uncertainty, &lower) || !evaluate(subject, &at, &units[0], values))
        return false;

    double watts_per_n_m = 2 * M_PI * cut->rpm / 60;
    for (size_t i = 0; i < MILL_PARAMETERS; i++) {
        /* A cut with no runout, or seen through no mode, takes no uncertainty from them. */
        if (!is_free[i] || (i >= MILL_RUNOUT && at.of[i == MILL_RUNOUT_ANGLE ? MILL_RUNOUT : i] == 0))
            continue;
        struct mill_parameters stepped = at;
        double step = mill_parameter_step(&at, i, cut->feed_per_tooth_mm);
        double moved[VALUES];
        stepped.of[i] += step;
        units[1].is_made = false;
        if (!evaluate(subject, &stepped, &units[i >= MILL_EXPONENT && i < MILL_MODE_HZ], moved))
            return false;
        for (size_t direction = 0; direction <= i; direction++) {
            double share = lower.of[i][direction] / step;
            uncertainty->peak[direction] += share * (moved[PEAK] / values[PEAK] - 1);
            uncertainty->cutting_w[direction] +=
                share * (moved[MILL_TORQUE] - values[MILL_TORQUE]) * watts_per_n_m;
            for (size_t axis = 0; axis < MILL_AXES; axis++)
                uncertainty->mean_n[axis][direction] += share * (moved[axis] - values[axis]);
        }
    }
    uncertainty->torque_w = values[MILL_TORQUE] * watts_per_n_m;
    return true;
}

static double length_of(const double shifts[MILL_SHIFTS])
{
    double squares = 0;
    for (size_t i = 0; i < MILL_SHIFTS; i++)
        squares += shifts[i] * shifts[i];
    return sqrt(squares);
}

static void put_band(json_t *bands, const char *key, double value, double half_width, double scatter)
{
    if (isnan(value + half_width))
        return;
    json_t *band = mill_put_object(bands, key);
    /* A resultant, a power and an SPG are never negative. */
    double least = strstr(key, "mean_f") ? -INFINITY : 0;
    mill_put_number(band, "low", fmax(least, value - half_width));
    mill_put_number(band, "high", value + half_width);
    mill_put_number(band, "revolution_low",
                    isnan(scatter) ? NAN : fmax(least, value - hypot(half_width, NORMAL_95 * scatter)));
    mill_put_number(band, "revolution_high", value + hypot(half_width, NORMAL_95 * scatter));
}

void mill_bands_put_forces(json_t *bands, const struct mill_calibration *calibration,
                           const struct mill_uncertainty *uncertainty,
                           const struct mill_force_summary *summary)
{
    static const char *const keys[MILL_AXES] = { "mean_fx_n", "mean_fy_n", "mean_fz_n" };
    double peak_n = summary->max_resultant_n;
    put_band(bands, "max_resultant_n", peak_n, peak_n * length_of(uncertainty->peak),
             peak_n * calibration->peak_scatter_percent / 100);
    for (size_t axis = 0; axis < MILL_AXES; axis++)
        put_band(bands, keys[axis], summary->mean_n[axis], length_of(uncertainty->mean_n[axis]),
                 summary->mean_resultant_n * calibration->mean_scatter_percent / 100);
}

_Static_assert((int)MILL_IDLE_TERMS_MAX < (int)MILL_PARAMETERS, "the idle polynomial's directions must fit");

static void add_idle_shifts(const struct mill_idle_model *idle, double rpm, double shifts_w[MILL_SHIFTS])
{
    struct mill_covariance covariance = { 0 };
    struct mill_covariance lower;
    bool in_use[MILL_PARAMETERS] = { false };
    for (size_t row = 0; row < idle->terms; row++) {
        in_use[row] = idle->scaled_covariance[row][row] != 0;
        memcpy(covariance.of[row], idle->scaled_covariance[row], idle->terms * sizeof(double));
    }
    mill_cholesky(&covariance, in_use, 0, &lower);
    for (size_t row = 0; row < idle->terms; row++) {
        for (size_t column = 0; column <= row && in_use[row]; column++)
            shifts_w[FIRST_IDLE_SHIFT + column] += lower.of[row][column] * pow(rpm, (double)row);
    }
}

json_t *mill_bands_put_power(json_t *bands, const struct mill_calibration *calibration,
                             const struct mill_power_model *model, const struct mill_uncertainty *uncertainty,
                             struct mill_power_parts parts)
{
    double shifts[MILL_SHIFTS];
    for (size_t i = 0; i < MILL_SHIFTS; i++)
        shifts[i] = uncertainty->cutting_w[i] * parts.net_w / uncertainty->torque_w;
    if (model) {
        add_idle_shifts(&model->idle, parts.rpm, shifts);
        shifts[EFFICIENCY_SHIFT] = parts.net_w * fmax(0, model->efficiency.value / model->efficiency.low - 1);
    }
    put_band(bands, parts.key, parts.total_w, length_of(shifts),
             parts.net_w * calibration->mean_scatter_percent / 100);
    for (size_t i = 0; i < MILL_SHIFTS; i++)
        shifts[i] /= parts.total_w;
    return json_pack("{s:o,s:s}", "shares", mill_json_numbers(shifts, MILL_SHIFTS), "material",
                     calibration->material);
}

static json_t *part_of(const json_t *rows, size_t index, const char *path)
{
    return *path ? mill_get(json_array_get(rows, index), path) : json_array_get(rows, index);
}

void mill_bands_put_spg(json_t *rows, const char *path)
{
    const json_t *reference = NULL;
    double least = INFINITY;
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = part_of(rows, i, path);
        double distance = fabs(mill_get_number(row, "spg") - 1);
        reference = distance < least ? mill_get(row, "power_shifts") : reference;
        least = fmin(least, distance);
    }
    json_t *kept = json_incref((json_t *)reference);
    for (size_t i = 0; i < json_array_size(rows); i++) {
        json_t *row = part_of(rows, i, path);
        const json_t *own = mill_get(row, "power_shifts");
        if (!own)
            continue;
        bool is_alike = strcmp(mill_get_text(own, "material"), mill_get_text(kept, "material")) == 0;
        double shifts[MILL_SHIFTS];
        for (size_t k = 0; k < MILL_SHIFTS; k++) {
            double mine = mill_number_in(mill_get(own, "shares"), k);
            double theirs = mill_number_in(mill_get(kept, "shares"), k);
            shifts[k] = is_alike || k >= FIRST_IDLE_SHIFT ? mine - theirs : hypot(mine, theirs);
        }
        double spg = mill_get_number(row, "spg");
        put_band(mill_get(row, "bands"), "spg", spg, spg * length_of(shifts), NAN);
        json_object_del(row, "power_shifts");
    }
    json_decref(kept);
}

void mill_put_extrapolation(json_t *out, const struct mill_calibration *calibration,
                            const struct mill_cut *cut)
{
    if (!calibration) {
        mill_put_text(out, "extrapolated", NULL);
        return;
    }
    /* The model knows what the depth does, but not what the chip's thickness and the speed do to the
     * coefficients. */
    const struct mill_calibrated_range *range = &calibration->range;
    const struct {
        const char *name;
        struct mill_range range;
        double value, slack;
    } checks[] = {
        { "feed", range->feed_per_tooth_mm, cut->feed_per_tooth_mm, 1.05 },
        { "speed", range->cutting_speed_m_min, M_PI * cut->diameter_mm * cut->rpm / 1000, 1.2 },
        { "depth", range->ap_mm, cut->operation == MILL_PLUNGE ? NAN : cut->ap_mm, 2.05 },
    };
    char names[64] = "";
    for (size_t i = 0; i < MILL_COUNT(checks); i++) {
        if (checks[i].value * checks[i].slack < checks[i].range.low ||
            checks[i].value > checks[i].slack * checks[i].range.high)
            mill_format(names + strlen(names), sizeof names - strlen(names), "%s%s", *names ? ", " : "",
                        checks[i].name);
    }
    mill_put_text(out, "extrapolated", *names ? names : NULL);
}
