#include "calibrate/mean_fit.h"

#include <math.h>
#include <stdlib.h>

#include "calibrate/least_squares.h"

struct system {
    struct mill_unit_loads *unit; /* for each test */
    double *matrix, *observed;
    enum mill_coefficient unknown[MILL_COEFFICIENTS];
    size_t rows, unknowns;
};

struct mill_cut mill_cut_with_runout(const struct mill_cutting_test *test, struct mill_runout runout)
{
    struct mill_cut cut = test->cut;
    if (test->fits_runout) {
        cut.runout_mm = runout.length_mm;
        cut.runout_angle_deg = runout.angle_deg;
    }
    return cut;
}

static void choose_unknowns(struct mill_cutting_tests tests, struct system *system)
{
    bool has_z = false;
    for (size_t i = 0; i < tests.count; i++)
        has_z |= isfinite(tests.test[i].mean_n[2]);
    for (enum mill_coefficient k = 0; k < MILL_COEFFICIENTS; k++) {
        if (has_z || (k != MILL_KAC && k != MILL_KAE))
            system->unknown[system->unknowns++] = k;
    }
}

static enum mill_status build_rows(struct mill_cutting_tests tests, struct mill_runout runout,
                                   struct system *system, struct mill_error *err)
{
    for (size_t i = 0; i < tests.count; i++) {
        struct mill_cut cut = mill_cut_with_runout(&tests.test[i], runout);
        MILL_TRY(mill_engine_mean(&cut, &system->unit[i], err));
        for (size_t axis = 0; axis < MILL_AXES; axis++) {
            if (isnan(tests.test[i].mean_n[axis]))
                continue;
            for (size_t column = 0; column < system->unknowns; column++)
                system->matrix[system->rows * system->unknowns + column] =
                    system->unit[i].of[system->unknown[column]][axis];
            system->observed[system->rows++] = tests.test[i].mean_n[axis];
        }
    }
    return MILL_OK;
}

static void score_axis(struct mill_cutting_tests tests, const struct system *system, size_t axis,
                       struct mill_mean_fit *fit, double *fitted_n)
{
    double count = 0;
    double mean_n = 0;
    double spread = 0;
    double misses = 0;
    for (size_t i = 0; i < tests.count; i++) {
        double loads[MILL_LOADS];
        mill_engine_combine(&system->unit[i], fit->k, loads);
        if (fitted_n)
            fitted_n[i * MILL_AXES + axis] = loads[axis];
        double measured_n = tests.test[i].mean_n[axis];
        if (isnan(measured_n))
            continue;
        double step = measured_n - mean_n;
        mean_n += step / ++count;
        spread += step * (measured_n - mean_n);
        misses += (measured_n - loads[axis]) * (measured_n - loads[axis]);
    }
    fit->r_squared[axis] = spread > 0 && fit->degrees_of_freedom > 0 ? 1 - misses / spread : NAN;
}

static enum mill_status solve(struct mill_cutting_tests tests, const struct system *system,
                              struct mill_mean_fit *fit, double *fitted_n, struct mill_error *err)
{
    struct mill_linear_problem problem = { system->matrix, system->observed, system->rows, system->unknowns };
    struct mill_linear_fit linear;
    MILL_TRY(mill_least_squares(&problem, &linear, err));
    for (size_t k = 0; k < MILL_COEFFICIENTS; k++) {
        fit->k[k] = NAN;
        fit->half_width[k] = NAN;
    }
    for (size_t column = 0; column < system->unknowns; column++) {
        fit->k[system->unknown[column]] = linear.value[column];
        fit->half_width[system->unknown[column]] = linear.half_width[column];
    }
    fit->separation = linear.separation;
    fit->degrees_of_freedom = linear.degrees_of_freedom;
    fit->rms_residual_n = sqrt(linear.residual_squares / (double)system->rows);
    for (size_t axis = 0; axis < MILL_AXES; axis++)
        score_axis(tests, system, axis, fit, fitted_n);
    return MILL_OK;
}

enum mill_status mill_mean_fit(struct mill_cutting_tests tests, struct mill_runout runout,
                               struct mill_mean_fit *fit, double *fitted_n, struct mill_error *err)
{
    size_t rows_max = tests.count * MILL_AXES + 1;
    struct system system = {
        .unit = calloc(tests.count + 1, sizeof *system.unit),
        .matrix = calloc(rows_max * MILL_COEFFICIENTS, sizeof *system.matrix),
        .observed = calloc(rows_max, sizeof *system.observed),
    };
    choose_unknowns(tests, &system);
    enum mill_status status =
        system.unit && system.matrix && system.observed ? MILL_OK : MILL_FAIL_MEMORY(err);
    if (status == MILL_OK)
        status = build_rows(tests, runout, &system, err);
    if (status == MILL_OK)
        status = solve(tests, &system, fit, fitted_n, err);
    free(system.unit);
    free(system.matrix);
    free(system.observed);
    return status;
}

enum mill_status mill_waveform_misfit(const struct mill_cutting_test *test,
                                      const struct mill_harmonics *measured, struct mill_runout runout,
                                      const double k[MILL_COEFFICIENTS], double *misfit,
                                      struct mill_error *err)
{
    struct mill_cut cut = mill_cut_with_runout(test, runout);
    struct mill_edges edges;
    MILL_TRY(mill_edges_build(&cut, &edges, err));
    struct mill_revolution revolution;
    mill_engine_revolution(&edges, k, &revolution);
    mill_edges_free(&edges);

    struct mill_harmonics predicted;
    mill_revolution_harmonics(&revolution, &predicted);
    for (size_t axis = 0; axis < MILL_AXES; axis++) {
        for (size_t order = mill_highest_harmonic(test->bandwidth_hz, cut.rpm) + 1; order < MILL_HARMONICS;
             order++)
            predicted.c[axis][order] = 0;
    }
    double turns = mill_harmonics_align(&predicted, measured, 0.5, 0.5);
    *misfit = mill_harmonics_misfit(&predicted, measured, turns) / mill_harmonics_mean_square(measured);
    return MILL_OK;
}
