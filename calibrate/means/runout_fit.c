#include "calibrate/means/runout_fit.h"

#include <gsl/gsl_multimin.h>
#include <math.h>
#include <stdlib.h>

/* Once a tooth cuts nothing, more runout changes nothing. This slight cost then picks the least that fits. */
#define COST_OF_SIZE 1e-4
/* At this lag, half-way up the cut, a quarter of the runout across two teeth shows. */
#define LAG_TO_SHOW_RAD 0.25
enum { GRID_LENGTHS = 9, GRID_ANGLES = 6, SIMPLEX_STEPS_MAX = 120 };

struct search {
    struct mill_cutting_tests tests;
    struct mill_harmonics *measured; /* for each test */
    struct mill_runout_frame frame;
    enum mill_status status;
    struct mill_error *err;
};

/* In units of the feed: along the first tooth at half the depth, and across it. */
struct trial {
    double along, across, misfit;
};

static bool shows_runout(const struct mill_cutting_test *test)
{
    return test->fits_runout && test->waveform;
}

static struct mill_runout runout_of(const struct search *search, struct trial trial)
{
    double pitch_deg = 360 * (double)search->frame.period_teeth / (double)search->frame.flutes;
    double angle_deg = (atan2(trial.across, trial.along) + search->frame.middle_lag_rad) * 180 / M_PI;
    return (struct mill_runout){ search->frame.feed_mm * hypot(trial.along, trial.across),
                                 angle_deg - pitch_deg * floor(angle_deg / pitch_deg), 0 };
}

static struct trial judge(struct search *search, double along, double across)
{
    struct trial trial = { along, across, 0 };
    struct mill_runout runout = runout_of(search, trial);
    struct mill_fit fit;
    if (search->status == MILL_OK)
        search->status = mill_mean_fit(search->tests, runout, &fit, search->err);
    for (size_t i = 0; i < search->tests.count && search->status == MILL_OK; i++) {
        double misfit = 0;
        if (shows_runout(&search->tests.test[i]))
            search->status = mill_waveform_misfit(&search->tests.test[i], &search->measured[i], &fit.value,
                                                  &misfit, search->err);
        trial.misfit += misfit;
    }
    trial.misfit *= 1 + COST_OF_SIZE * hypot(along, across);
    return trial;
}

static struct trial better(struct trial first, struct trial second)
{
    return second.misfit < first.misfit ? second : first;
}

static struct trial search_grid(struct search *search, size_t angles)
{
    struct trial best = judge(search, 0, 0);
    for (size_t i = 0; i < GRID_LENGTHS; i++) {
        double length = 0.015 * pow(1.75, (double)i);
        for (size_t j = 0; j < angles * search->frame.period_teeth; j++) {
            double angle_rad = 2 * M_PI * (double)j / (double)(angles * search->frame.flutes);
            best = better(best, judge(search, length * cos(angle_rad), length * sin(angle_rad)));
        }
    }
    return best;
}

static double misfit_at(const gsl_vector *point, void *search)
{
    return judge(search, gsl_vector_get(point, 0), point->size > 1 ? gsl_vector_get(point, 1) : 0).misfit;
}

/* GSL's simplex of Nelder and Mead (The Computer Journal 7, 1965), since the misfit has a kink wherever a
 * tooth leaves the cut. With one dimension, the trial stays on the first tooth's line. */
static struct trial descend(struct search *search, struct trial start, size_t dimensions)
{
    double step = 0.01 + 0.3 * hypot(start.along, start.across);
    double point[] = { start.along, start.across };
    double steps[] = { step, step };
    gsl_vector_view point_view = gsl_vector_view_array(point, dimensions);
    gsl_vector_view step_view = gsl_vector_view_array(steps, dimensions);
    gsl_multimin_function function = { misfit_at, dimensions, search };
    gsl_multimin_fminimizer *simplex =
        gsl_multimin_fminimizer_alloc(gsl_multimin_fminimizer_nmsimplex2, dimensions);
    if (!simplex) {
        search->status = MILL_FAIL_MEMORY(search->err);
        return start;
    }
    int code = gsl_multimin_fminimizer_set(simplex, &function, &point_view.vector, &step_view.vector);
    struct trial best = start;
    for (int i = 0;
         i < SIMPLEX_STEPS_MAX && code == GSL_SUCCESS && gsl_multimin_fminimizer_size(simplex) > 2e-3 * step;
         i++) {
        code = gsl_multimin_fminimizer_iterate(simplex);
        const gsl_vector *at = gsl_multimin_fminimizer_x(simplex);
        if (code == GSL_SUCCESS)
            best = better(best,
                          (struct trial){ gsl_vector_get(at, 0), dimensions > 1 ? gsl_vector_get(at, 1) : 0,
                                          gsl_multimin_fminimizer_minimum(simplex) });
    }
    gsl_multimin_fminimizer_free(simplex);
    return best;
}

enum mill_status mill_runout_frame_find(struct mill_cutting_tests tests, struct mill_runout_frame *frame,
                                        struct mill_error *err)
{
    const struct mill_cutting_test *first = NULL;
    double count = 0;
    *frame = (struct mill_runout_frame){ 0 };
    for (size_t i = 0; i < tests.count; i++) {
        const struct mill_cutting_test *test = &tests.test[i];
        if (!test->fits_runout)
            continue;
        first = first ? first : test;
        if (test->cut.cutter.flutes != first->cut.cutter.flutes ||
            fabs(test->cut.cutter.diameter_mm / first->cut.cutter.diameter_mm - 1) > 1e-3)
            return MILL_FAIL(
                err, MILL_EDATA,
                "tests '%s' and '%s' both have runout = fit but different cutters; a runout belongs to one "
                "clamped cutter, so fit it for one and give the other's as a length",
                first->id, test->id);
        if (!test->waveform)
            continue;
        frame->flutes = test->cut.cutter.flutes;
        frame->period_teeth = mill_cutter_pitch_period(&test->cut.cutter);
        frame->feed_mm = fmax(frame->feed_mm, test->cut.feed_per_tooth_mm);
        frame->middle_lag_rad +=
            (mill_helix_lag_rad(&test->cut.cutter, test->cut.ap_mm / 2) - frame->middle_lag_rad) / ++count;
    }
    if (count == 0)
        return MILL_FAIL(err, MILL_EDATA,
                         "runout = fit needs waveforms, and these tests have only typed means; give a "
                         "force_file, or give runout as a length");
    return MILL_OK;
}

void mill_warn_of_two_flutes(struct mill_runout_frame frame, struct mill_runout runout, bool is_turned,
                             struct mill_notes *notes)
{
    double along_mm = fabs(runout.length_mm * cos(runout.angle_deg * M_PI / 180 - frame.middle_lag_rad));
    if (!is_turned)
        mill_note(notes, MILL_NOTE_RUNOUT_UNDETERMINED,
                  "two flutes show only the part of the runout that points at a tooth, so this is the least "
                  "runout that explains the cuts, and a dial gauge on the shank may show more");
    else if (runout.length_mm > 2 * along_mm && fabs(frame.middle_lag_rad) < LAG_TO_SHOW_RAD)
        mill_note(notes, MILL_NOTE_RUNOUT_UNDETERMINED,
                  "only %.2g mm of the fitted runout of %.2g mm points at a tooth. These cuts barely show "
                  "the rest, which may stand in for a tooth that rubs or an uneven pitch; do not quote it "
                  "without a dial gauge",
                  along_mm, runout.length_mm);
}

static struct trial find_best(struct search *search, struct mill_notes *notes)
{
    if (search->frame.flutes == 1) {
        mill_note(notes, MILL_NOTE_RUNOUT_UNDETERMINED, MILL_ONE_FLUTE_WARNING);
        return (struct trial){ 0 };
    }
    struct trial anywhere = descend(search, search_grid(search, GRID_ANGLES), 2);
    if (search->frame.flutes > 2)
        return anywhere;
    struct trial on_line = descend(search, search_grid(search, 1), 1);
    bool is_turned = anywhere.misfit < MILL_GAIN_TO_FREE_THE_ANGLE * on_line.misfit;
    mill_warn_of_two_flutes(search->frame, runout_of(search, anywhere), is_turned, notes);
    return is_turned ? anywhere : on_line;
}

enum mill_status mill_runout_fit(struct mill_cutting_tests tests, struct mill_runout *runout,
                                 struct mill_notes *notes, struct mill_error *err)
{
    struct search search = { .tests = tests,
                             .measured = calloc(tests.count + 1, sizeof *search.measured),
                             .err = err };
    if (!search.measured)
        return MILL_FAIL_MEMORY(err);
    for (size_t i = 0; i < tests.count; i++) {
        if (shows_runout(&tests.test[i]))
            mill_revolution_harmonics(tests.test[i].waveform, &search.measured[i]);
    }
    search.status = mill_runout_frame_find(tests, &search.frame, err);
    if (search.status == MILL_OK) {
        struct trial best = find_best(&search, notes);
        *runout = runout_of(&search, best);
        double length = hypot(best.along, best.across);
        if (length > 0 && judge(&search, 2 * best.along, 2 * best.across).misfit < 1.02 * best.misfit &&
            length > 0.25)
            mill_note(notes, MILL_NOTE_RUNOUT_UNDETERMINED,
                      "a larger runout fits as well, as a tooth hardly cuts at these feeds; add a test at a "
                      "higher feed");
    }
    free(search.measured);
    return search.status;
}
