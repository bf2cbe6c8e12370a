/* Leaves each test out in turn, fits the others again, runout and modes too, and predicts it. */
#include <math.h>
#include <stdlib.h>

#include "calibrate/cutting/evidence.h"
#include "calibrate/waveform/fit.h"

#define SEPARATION_MIN 0.01

enum { ROUNDS = 25 };

struct sums {
    double peaks, peak_squares, worst_percent, means, mean_squares;
};

static void refit(struct mill_wave_problem *problem, struct mill_parameters *at, bool turns_runout)
{
    bool is_free[MILL_PARAMETERS];
    bool any = false;
    mill_wave_choose(problem, at, turns_runout, is_free);
    for (size_t i = 0; i < MILL_PARAMETERS; i++)
        any |= is_free[i];
    if (any)
        mill_wave_descend(problem, at, is_free, ROUNDS);
    else
        mill_wave_tie(problem, at);
}

static void judge(json_t *row, struct mill_wave_problem *problem, struct mill_wave_test *wave,
                  const struct mill_parameters *at, struct sums *sums)
{
    struct mill_wave_pair pair;
    mill_wave_pair_up(problem, wave, at, &pair);
    double misses = 0;
    for (size_t axis = 0; axis < MILL_AXES; axis++)
        misses += pow(creal(pair.model.c[axis][0] - pair.measured.c[axis][0]), 2);
    double mean_percent = 100 * sqrt(misses / mill_harmonic_power(&pair.measured, 0));
    bool has_peak = pair.orders > 1 && isfinite(wave->test->cut.cutter.helix_deg);
    double peak_percent = has_peak ? 100 * (mill_harmonics_peak_n(&pair.model, pair.orders) /
                                                mill_harmonics_peak_n(&pair.measured, pair.orders) -
                                            1)
                                   : NAN;
    mill_put_text(row, "id", wave->test->id);
    mill_put_number(row, "peak_error_percent", peak_percent);
    mill_put_number(row, "mean_miss_percent", mean_percent);

    sums->means++;
    sums->mean_squares += mean_percent * mean_percent;
    sums->peaks += has_peak;
    sums->peak_squares += has_peak ? peak_percent * peak_percent : 0;
    sums->worst_percent = fabs(peak_percent) > fabs(sums->worst_percent) ? peak_percent : sums->worst_percent;
}

static bool can_fit(struct mill_wave_problem *problem)
{
    struct mill_fit plain;
    struct mill_extra_fits extra = mill_extra_fits_of(problem->tests);
    if ((extra.runout || extra.modes) && problem->has_shapes && !mill_has_waveforms(problem->tests))
        return false;
    if (problem->tests.options.by_waveform)
        return mill_has_waveforms(problem->tests);
    struct mill_cutting_tests linear = { .test = problem->tests.test, .count = problem->tests.count };
    return mill_mean_fit(linear, (struct mill_runout){ 0 }, &plain, problem->err) == MILL_OK &&
           plain.separation >= SEPARATION_MIN;
}

/* `others` has room for the tests. */
static void add_way(json_t *rows, struct mill_wave_problem *problem, struct mill_cutting_tests tests,
                    const struct mill_fit *fit, struct mill_cutting_test *others)
{
    struct mill_parameters whole = fit->value;
    struct sums sums = { 0 };
    json_t *left_out = json_array();
    problem->tests = tests;
    if (can_fit(problem)) {
        mill_wave_start(problem, &whole);
        refit(problem, &whole, fit->is_free[MILL_RUNOUT_ANGLE]);
    }
    for (size_t out = 0; out < tests.count; out++) {
        for (size_t i = 0; i + 1 < tests.count; i++)
            others[i] = tests.test[i + (i >= out)];
        problem->tests = (struct mill_cutting_tests){ others, tests.count - 1, tests.options };
        if (!can_fit(problem))
            continue;
        struct mill_parameters at = whole;
        problem->waves[out].is_left_out = true;
        refit(problem, &at, fit->is_free[MILL_RUNOUT_ANGLE]);
        judge(mill_append_object(left_out), problem, &problem->waves[out], &at, &sums);
        problem->waves[out].is_left_out = false;
    }
    if (sums.means > 0) {
        json_t *row = mill_append_object(rows);
        mill_put_text(row, "method", tests.options.by_waveform ? "waveform" : "mean");
        mill_put_text(row, "model", tests.options.is_power_law ? "kienzle" : "linear");
        mill_put_count(row, "left_out", json_array_size(left_out));
        mill_put_number(row, "peak_rms_percent", sqrt(sums.peak_squares / sums.peaks));
        mill_put_number(row, "worst_peak_error_percent", sums.peaks > 0 ? sums.worst_percent : NAN);
        mill_put_number(row, "mean_rms_percent", sqrt(sums.mean_squares / sums.means));
        json_object_set(row, "tests", left_out);
    }
    json_decref(left_out);
}

enum mill_status mill_cross_validate(json_t *rows, struct mill_cutting_tests tests,
                                     const struct mill_fit *fit, struct mill_error *err)
{
    struct mill_cutting_test *others = calloc(tests.count, sizeof *others);
    if (!others)
        return MILL_FAIL_MEMORY(err);
    bool has_helix = true;
    for (size_t i = 0; i < tests.count; i++)
        has_helix &= !tests.test[i].waveform || isfinite(tests.test[i].cut.cutter.helix_deg);

    struct mill_wave_problem problem;
    mill_wave_problem_open(&problem, tests, err);
    for (int way = 0; way < (has_helix ? 4 : 2) && problem.status == MILL_OK; way++) {
        tests.options.by_waveform = way >= 2;
        tests.options.is_power_law = way % 2 == 1;
        add_way(rows, &problem, tests, fit, others);
    }
    free(others);
    return mill_wave_problem_close(&problem);
}
