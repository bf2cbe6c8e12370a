#include "calibrate/cutting/cutting.h"

#include <math.h>
#include <stdlib.h>

#include "calibrate/cutting/axes_check.h"
#include "calibrate/cutting/checks.h"
#include "calibrate/cutting/evidence.h"
#include "calibrate/cutting/summary.h"
#include "calibrate/means/runout_fit.h"
#include "calibrate/waveform/fit.h"
#include "recipes/results/cutting_fit.h"

#define SEPARATION_OF_MEANS 0.01

struct job {
    struct mill_cutting_tests tests;
    struct mill_extra_fits extra;
    struct mill_fit plain, fit; /* the first is to the means, with no runout */
    struct mill_calibration *calibration;
    json_t *out;
    struct mill_notes *notes;
};

/* Takes the mean method's coefficients, or none, to values that were found from the waveforms. */
static enum mill_status restart_at(struct job *job, struct mill_parameters value, struct mill_error *err)
{
    if (job->tests.options.by_waveform)
        job->fit = (struct mill_fit){ .coverage = NAN };
    else
        MILL_TRY(mill_mean_fit(job->tests, mill_runout_in(&value), &job->fit, err));
    job->fit.value = value;
    return MILL_OK;
}

static void fit_waveforms(struct job *job, struct mill_wave_problem *problem)
{
    struct mill_fit_options options = job->tests.options;
    bool turns_runout = job->tests.test[0].cut.cutter.flutes > 2;
    if (options.by_waveform || job->extra.modes) {
        turns_runout = mill_wave_search(problem, &job->fit, job->notes);
        if (problem->status == MILL_OK)
            problem->status = restart_at(job, job->fit.value, problem->err);
    }

    bool is_free[MILL_PARAMETERS];
    const double *value = job->fit.value.of;
    mill_wave_choose(problem, &job->fit.value, turns_runout, is_free);
    for (size_t i = 0; i < MILL_PARAMETERS; i++)
        is_free[i] = is_free[i] && mill_parameter_bounded(options, i, value[i] - 1e-9) < value[i] &&
                     mill_parameter_bounded(options, i, value[i] + 1e-9) > value[i];
    bool by_tests = mill_wave_add_spread(problem, is_free, &job->fit);
    if (!options.by_waveform)
        return;
    mill_put_text(job->out, "intervals_from", by_tests ? "tests" : "blocks of revolutions");
    if (!by_tests)
        mill_note(job->notes, MILL_NOTE_INTERVALS_TOO_NARROW,
                  "with under three recordings, the intervals hold only the scatter within a cut, not that "
                  "between cuts nor the model's own error; add tests at other feeds");
}

static enum mill_status fit(struct job *job, struct mill_error *err)
{
    struct mill_cutting_tests tests = job->tests;
    job->fit = job->plain;
    if (!(job->plain.separation >= SEPARATION_OF_MEANS))
        job->fit.value.of[MILL_KTC] = 0;
    bool searches = tests.options.by_waveform || job->extra.modes;
    if (searches && !mill_has_waveforms(tests))
        return MILL_FAIL(err, MILL_EDATA,
                         "%s needs a steady revolution, and these tests have only typed means or trochoidal "
                         "cycles; add a recorded straight cut, or leave it out",
                         job->extra.modes ? "dynamometer = fit" : "--method waveform");
    if (job->extra.runout && !searches) {
        struct mill_runout runout;
        MILL_TRY(mill_runout_fit(tests, &runout, job->notes, err));
        MILL_TRY(mill_mean_fit(tests, runout, &job->fit, err));
    }
    if (!searches && !(job->extra.runout && mill_has_waveforms(tests)))
        return MILL_OK;

    struct mill_wave_problem problem;
    mill_wave_problem_open(&problem, tests, err);
    if (problem.status == MILL_OK)
        fit_waveforms(job, &problem);
    MILL_TRY(mill_wave_problem_close(&problem));
    return tests.options.by_waveform ? mill_check_separation(tests, &job->fit, job->notes, err) : MILL_OK;
}

static enum mill_status calibrate(struct job *job, double *fitted_n, bool cross_validates,
                                  struct mill_error *err)
{
    struct mill_cutting_tests tests = job->tests;
    struct mill_fit linear;
    MILL_TRY(mill_mean_fit((struct mill_cutting_tests){ .test = tests.test, .count = tests.count },
                           (struct mill_runout){ 0 }, &linear, err));
    if (!tests.options.by_waveform)
        MILL_TRY(mill_check_separation(tests, &linear, job->notes, err));
    bool wrong_axes = false;
    job->plain = linear;
    if (linear.separation >= SEPARATION_OF_MEANS) {
        MILL_TRY(mill_axes_check(tests, &wrong_axes, job->notes, err));
        MILL_TRY(mill_mean_fit(tests, (struct mill_runout){ 0 }, &job->plain, err));
        job->plain.separation = linear.separation;
    }
    MILL_TRY(fit(job, err));

    bool has_plain = job->extra.runout && !tests.options.by_waveform;
    MILL_TRY(mill_mean_score(tests, &job->fit, fitted_n, err));
    if (has_plain)
        mill_warn_of_moves(&job->plain, &job->fit, job->notes);
    mill_fit_summarize(tests, &job->fit, job->calibration);
    job->calibration->is_unphysical = !mill_check_fit(tests, &job->fit, job->notes) || wrong_axes;
    mill_put_flag(job->out, "unphysical", job->calibration->is_unphysical);
    mill_fit_put_details(job->out, tests, &job->fit, job->calibration, fitted_n);
    mill_fit_put(job->out, tests, &job->fit);
    mill_put(job->out, "without_runout", NULL);
    if (has_plain) {
        MILL_TRY(mill_mean_score(tests, &job->plain, NULL, err));
        mill_fit_put(mill_put_object(job->out, "without_runout"), tests, &job->plain);
    }
    MILL_TRY(mill_influence_put(job->out, tests, &job->fit, job->notes, err));
    json_t *ways = mill_put_array(job->out, "cross_validation");
    return cross_validates && tests.count > 1 && !wrong_axes
               ? mill_cross_validate(ways, tests, &job->fit, err)
               : MILL_OK;
}

enum mill_status mill_calibrate_cutting(struct mill_cutting_tests tests, bool cross_validates,
                                        struct mill_calibration *calibration, json_t *out,
                                        struct mill_notes *notes, struct mill_error *err)
{
    if (tests.count == 0)
        return MILL_FAIL(err, MILL_EDATA,
                         "no calibration test has a usable measurement; give at least two, at different "
                         "feeds, a force_file or typed means");
    double *fitted_n = calloc(tests.count * MILL_AXES, sizeof *fitted_n);
    if (!fitted_n)
        return MILL_FAIL_MEMORY(err);
    struct job job = { .tests = tests,
                       .extra = mill_extra_fits_of(tests),
                       .calibration = calibration,
                       .out = out,
                       .notes = notes };
    enum mill_status status = calibrate(&job, fitted_n, cross_validates, err);
    free(fitted_n);
    return status;
}
