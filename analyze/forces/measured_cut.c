#include "analyze/forces/measured_cut.h"

#include <math.h>

#include "analyze/forces/cut_checks.h"
#include "analyze/forces/zero.h"
#include "analyze/models/cut.h"
#include "analyze/response.h"
#include "analyze/signal/fft.h"
#include "analyze/signal/fold.h"
#include "analyze/signal/teeth.h"

/* Enough turns for a sharp spectrum, and few enough for the speed to hold. */
#define TURNS_FOR_SPEED 96.0
#define SECONDS_FOR_UNKNOWN_SPEED 4.0
/* Shares of the variance on the spindle's lines: to follow the speed by, and to prove a cut with no air. */
#define SHARE_TO_FOLLOW 0.2
#define SHARE_OF_A_CUT 0.1
#define HUM_MAX_N 5.0
#define HEAVIER_TO_MENTION 1.25
/* Of the force. A fainter ripple is more likely hum or an alias than the teeth. */
#define FAINTEST_RIPPLE 0.004

struct job {
    const struct mill_selection *selection;
    const struct mill_conditions *conditions;
    struct mill_cut_window window;
    struct mill_sample_buffer buffer;
    struct mill_spectral_lines lines;
    struct mill_fold fold;
};

struct mill_spindle mill_spindle_of(const struct mill_conditions *conditions)
{
    double flutes = mill_number_of(conditions, MILL_KEY_FLUTES);
    return (struct mill_spindle){ mill_programmed_rpm(conditions), isnan(flutes) ? 0 : (size_t)flutes };
}

static struct mill_interval interval_of(const struct mill_recording *recording, struct mill_span span)
{
    return (struct mill_interval){ mill_recording_time_s(recording, (double)span.first),
                                   mill_recording_time_s(recording, (double)span.end - 1) };
}

static enum mill_status measure_speed(struct job *job, struct mill_speed *speed, struct mill_error *err)
{
    struct mill_spindle spindle = mill_spindle_of(job->conditions);
    double true_rpm = mill_number_of(job->conditions, MILL_KEY_TRUE_RPM);
    double rpm = isnan(true_rpm) ? spindle.rpm : true_rpm;
    double seconds = isnan(rpm) ? SECONDS_FOR_UNKNOWN_SPEED : TURNS_FOR_SPEED * 60 / rpm;
    MILL_TRY(mill_sample_buffer_lines(&job->buffer, fmax(1024, seconds * job->selection->recording->rate_hz),
                                      false, &job->lines, err));
    *speed = mill_speed_measure(&job->lines, spindle);
    const struct mill_air_window *air =
        &job->window.air[job->window.air[MILL_BEFORE].found ? MILL_BEFORE : MILL_AFTER];
    if (air->found && isfinite(spindle.rpm) &&
        sqrt(speed->periodic_share * job->lines.variance) <
            FAINTEST_RIPPLE * mill_level_distance_n(job->window.level, air->level, MILL_AXES))
        *speed = (struct mill_speed){ MILL_SPEED_UNSEEN, spindle.rpm, 0 };
    if (isfinite(true_rpm)) {
        speed->source = MILL_SPEED_IMPOSED;
        speed->rpm = true_rpm;
    }
    return MILL_OK;
}

void mill_measured_cut_note_zero(struct mill_measured_cut *cut, const struct mill_selection *selection,
                                 const struct mill_cut_window *window, const struct mill_zero_line *zero)
{
    const struct mill_recording *recording = selection->recording;
    const struct mill_air_window *air = window->air;
    double middle = ((double)window->steady.first + (double)window->steady.end) / 2;
    for (size_t axis = 0; axis < MILL_AXES; axis++) {
        bool measured = axis < selection->count;
        bool has_zero = measured && (air[MILL_BEFORE].found || air[MILL_AFTER].found);
        bool has_drift = measured && air[MILL_BEFORE].found && air[MILL_AFTER].found;
        cut->zero_n[axis] = has_zero ? zero->at_frame_0_n[axis] + zero->per_frame_n[axis] * middle : NAN;
        cut->drift_n_s[axis] = has_drift ? zero->per_frame_n[axis] * recording->rate_hz : NAN;
    }
    for (size_t side = 0; side < MILL_SIDES; side++)
        cut->air[side] =
            air[side].found ? interval_of(recording, air[side].span) : (struct mill_interval){ NAN, NAN };
}

static void keep_only_means(struct mill_measured_cut *cut)
{
    struct mill_force_summary means = mill_force_summary_unknown;
    for (size_t axis = 0; axis < MILL_AXES; axis++)
        means.mean_n[axis] = cut->summary.mean_n[axis];
    cut->summary = means;
    cut->scatter = mill_force_summary_unknown;
    cut->revolutions = 0;
}

static enum mill_status fold_window(struct job *job, const struct mill_zero_line *zero,
                                    struct mill_measured_cut *cut, struct mill_error *err)
{
    double rate_hz = job->selection->recording->rate_hz;
    double frames = (double)(job->window.steady.end - job->window.steady.first);
    bool has_speed = isfinite(cut->speed.rpm);
    struct mill_fold_plan plan = {
        /* With no speed, any equal pieces still give the mean. */
        .frames_per_turn = has_speed ? 60 * rate_hz / cut->speed.rpm : frames / ceil(frames / MILL_ANGLES),
        .follows_speed =
            cut->speed.source != MILL_SPEED_IMPOSED && cut->speed.periodic_share >= SHARE_TO_FOLLOW,
        .highest_harmonic = mill_highest_harmonic(cut->bandwidth_hz, cut->speed.rpm),
        .zero = *zero,
    };
    MILL_TRY(mill_fold(&job->buffer, &plan, &job->fold, err));
    if (job->fold.revolutions == 0)
        return MILL_FAIL(err, MILL_EDATA,
                         "between %.6g and %.6g s there is no whole revolution%s; check rpm and rate, or "
                         "choose a longer window with from and to",
                         cut->steady.start_s, cut->steady.end_s, job->fold.skipped ? " free of gaps" : "");
    if (plan.follows_speed)
        cut->speed.rpm = 60 * rate_hz / job->fold.frames_per_turn;
    cut->revolutions = job->fold.revolutions;
    cut->skipped_revolutions = job->fold.skipped;
    cut->raw_max_resultant_n = job->fold.raw_max_resultant_n;
    cut->scatter = job->fold.revolutions > 1 ? job->fold.scatter : mill_force_summary_unknown;
    cut->revolution = job->fold.mean;
    cut->blocks = job->fold.blocks;
    mill_revolution_limit(&cut->revolution, mill_highest_harmonic(cut->bandwidth_hz, cut->speed.rpm));
    mill_revolution_summarize(&cut->revolution, &cut->summary);
    if (!has_speed)
        keep_only_means(cut);
    return MILL_OK;
}

/* The mains, a pump or a fan are no chatter, and show in the air too. */
static enum mill_status drop_lines_of_air(struct job *job, struct mill_error *err)
{
    const struct mill_air_window *air =
        &job->window.air[job->window.air[MILL_BEFORE].found ? MILL_BEFORE : MILL_AFTER];
    if (!air->found)
        return MILL_OK;
    struct mill_sample_buffer buffer;
    struct mill_spectral_lines in_air;
    MILL_TRY(mill_sample_buffer_open(job->selection, air->span, &buffer, err));
    enum mill_status status = mill_sample_buffer_lines(&buffer, INFINITY, false, &in_air, err);
    mill_sample_buffer_close(&buffer);
    MILL_TRY(status);
    mill_spectral_lines_drop(&job->lines, &in_air);
    return MILL_OK;
}

/* Chatter may start late, so the end of a long window is looked at too. */
static enum mill_status check_health(struct job *job, struct mill_measured_cut *cut, struct mill_error *err)
{
    struct mill_health *health = &cut->health;
    double rate_hz = job->selection->recording->rate_hz;
    double seen = rate_hz / job->lines.resolution_hz;
    double rest = (double)(job->window.steady.end - job->window.steady.first) - seen;
    bool knows_speed = cut->speed.source != MILL_SPEED_FOUND;
    int places = rest > seen / 4 ? 2 : 1;
    for (int at_end = 0; at_end < places; at_end++) {
        if (at_end)
            MILL_TRY(mill_sample_buffer_lines(&job->buffer, seen, true, &job->lines, err));
        struct mill_speed here = mill_speed_measure(
            &job->lines, (struct mill_spindle){ cut->speed.rpm, mill_spindle_of(job->conditions).flutes });
        double rpm = here.source == MILL_SPEED_CONFIRMED ? here.rpm : cut->speed.rpm;
        struct mill_health trial = { .flutes = 0 };
        mill_health_add_lines(&trial, &job->lines, rpm, rate_hz, cut->summary.mean_resultant_n);
        if (trial.chatter.frequency_hz > 0)
            MILL_TRY(drop_lines_of_air(job, err));
        mill_health_add_lines(health, &job->lines, rpm, rate_hz, cut->summary.mean_resultant_n);
    }
    /* With no speed given, any line may be a harmonic of the true one. */
    if (!knows_speed)
        health->chatter = (struct mill_spectral_line){ 0 };
    health->flutes = isfinite(cut->imbalance_percent) ? mill_spindle_of(job->conditions).flutes : 0;
    health->rise_percent = 100 * job->window.rise;
    /* A serrated edge enters in pieces, which makes high harmonics of its own. */
    if (cut->speed.source != MILL_SPEED_UNSEEN && !mill_is(job->conditions, MILL_KEY_TOOL, "serrated"))
        mill_health_find_ringing(health, &job->fold, cut->speed.rpm, rate_hz);
    mill_health_warn(
        health, cut->bandwidth_hz < health->ringing_hz || mill_has(job->conditions, MILL_KEY_DYNAMOMETER),
        &cut->notes);
    return MILL_OK;
}

/* Air ripples too: with the spindle's unbalance, which is one sine about zero, and with the mains. */
static bool shows_teeth(const struct job *job, struct mill_speed speed)
{
    double comb_n2 = mill_speed_comb_variance(&job->lines, speed.rpm);
    double level_n = mill_level_distance_n(job->window.level, (struct mill_level){ 0 }, MILL_AXES);
    bool is_one_line = mill_speed_unbalance_variance(&job->lines, speed.rpm) > 0.95 * comb_n2;
    bool is_unbalance =
        is_one_line && (speed.source == MILL_SPEED_CONFIRMED || level_n < 0.3 * sqrt(comb_n2));
    bool is_mains = fabs(speed.rpm / 3000 - 1) < 0.01 || fabs(speed.rpm / 3600 - 1) < 0.01;
    bool is_hum = is_mains && speed.source != MILL_SPEED_CONFIRMED && speed.source != MILL_SPEED_IMPOSED &&
                  sqrt(comb_n2) < HUM_MAX_N;
    return speed.periodic_share >= SHARE_OF_A_CUT && !is_unbalance && !is_hum;
}

static enum mill_status measure(struct job *job, bool may_be_air, struct mill_measured_cut *cut,
                                struct mill_error *err)
{
    MILL_TRY(measure_speed(job, &cut->speed, err));
    cut->is_air = may_be_air && !shows_teeth(job, cut->speed);
    if (cut->is_air)
        return MILL_FAIL(err, MILL_EDATA,
                         "no cut found: the force never leaves its level and shows no passing teeth; check "
                         "axes, or give the cut's window with from and to");
    struct mill_zero_line zero;
    MILL_TRY(mill_zero_find(job->selection, mill_text_of(job->conditions, MILL_KEY_ZERO), cut->speed.rpm,
                            &job->window, &zero, &cut->notes, err));
    mill_measured_cut_note_zero(cut, job->selection, &job->window, &zero);
    cut->whole = interval_of(job->selection->recording, job->window.whole);
    MILL_TRY(fold_window(job, &zero, cut, err));
    if (job->window.heavier > HEAVIER_TO_MENTION)
        mill_note(&cut->notes, MILL_NOTE_HEAVIER_PART_LEFT_OUT,
                  "part of the cut is %.0f %% heavier than the steady part, and is left out; to analyse it, "
                  "give from and to",
                  100 * (job->window.heavier - 1));
    mill_cut_checks_run(job->selection, mill_spindle_of(job->conditions), &job->lines, &job->fold, cut);
    return isfinite(cut->speed.rpm) ? check_health(job, cut, err) : MILL_OK;
}

enum mill_status mill_measure_cut(const struct mill_selection *selection,
                                  const struct mill_conditions *conditions, struct mill_cut_window window,
                                  bool may_be_air, struct mill_measured_cut *cut, struct mill_error *err)
{
    *cut = (struct mill_measured_cut){
        .steady = interval_of(selection->recording, window.steady),
        .bandwidth_hz = mill_number_of(conditions, MILL_KEY_BANDWIDTH),
        .imbalance_percent = NAN,
        .period_s = NAN,
    };
    struct job job = { .selection = selection, .conditions = conditions, .window = window };
    MILL_TRY(mill_sample_buffer_open(selection, window.steady, &job.buffer, err));
    enum mill_status status = measure(&job, may_be_air, cut, err);
    mill_sample_buffer_close(&job.buffer);
    return status;
}

void mill_measured_cut_compensate(struct mill_measured_cut *cut,
                                  const struct mill_axis_response *const response[MILL_AXES])
{
    for (size_t axis = 0; axis < cut->revolution.axes; axis++) {
        double complex c[MILL_HARMONICS];
        mill_fft_turn_forward(cut->revolution.force_n[axis], c);
        for (size_t order = 1; order < MILL_HARMONICS && response[axis]; order++) {
            double complex inverse =
                mill_response_inverse(response[axis], (double)order * cut->speed.rpm / 60);
            c[order] *= inverse;
            for (size_t block = 0; block < cut->blocks.count && order < MILL_ORDERS; block++)
                cut->blocks.c[block][axis][order] *= (float complex)inverse;
        }
        mill_fft_turn_back(c, cut->revolution.force_n[axis]);
    }
    mill_revolution_summarize(&cut->revolution, &cut->summary);
    cut->imbalance_percent = mill_teeth_imbalance_percent(&cut->revolution, cut->health.flutes);
}

bool mill_measured_cut_is_sound(const struct mill_measured_cut *cut)
{
    return !cut->clipped && cut->health.chatter.frequency_hz == 0;
}

void mill_measured_cut_put(json_t *object, const struct mill_measured_cut *cut)
{
    static const char *const speed_sources[] = {
        [MILL_SPEED_UNSEEN] = "programmed",    [MILL_SPEED_CONFIRMED] = "measured",
        [MILL_SPEED_CONTRADICTS] = "measured", [MILL_SPEED_FOUND] = "measured",
        [MILL_SPEED_IMPOSED] = "given",
    };
    static const char *const zero_sources[2][2] = { { "none", "air after" },
                                                    { "air before", "air on both sides" } };
    mill_put_number(object, "start_s", cut->whole.start_s);
    mill_put_number(object, "end_s", cut->whole.end_s);
    mill_put_number(object, "steady_start_s", cut->steady.start_s);
    mill_put_number(object, "steady_end_s", cut->steady.end_s);
    mill_put_text(object, "zero_from",
                  zero_sources[!isnan(cut->air[MILL_BEFORE].start_s)][!isnan(cut->air[MILL_AFTER].start_s)]);
    mill_put_number(object, "rpm", cut->speed.rpm);
    mill_put_text(object, "rpm_source", isnan(cut->speed.rpm) ? NULL : speed_sources[cut->speed.source]);
    mill_put(object, "cycles", cut->repeats > 0 ? json_integer((json_int_t)cut->repeats) : NULL);
    mill_put_number(object, "cycle_s", cut->period_s);
    mill_put_count(object, "revolutions", cut->revolutions);
    mill_put_count(object, "skipped_revolutions", cut->skipped_revolutions);
    mill_force_summary_put(object, &cut->summary);
    mill_put_number(object, "raw_max_resultant_n", cut->raw_max_resultant_n);
    mill_put_number(object, "tooth_imbalance_percent", cut->imbalance_percent);
    mill_put_flag(object, "clipped", cut->clipped);
    mill_health_put(object, &cut->health, &cut->revolution, cut->speed.rpm);
    mill_put_xyz(object, "zero_n", cut->zero_n);
    mill_put_xyz(object, "drift_n_s", cut->drift_n_s);
    mill_force_summary_put(mill_put_object(object, "scatter"), &cut->scatter);
    mill_put_notes(object, &cut->notes);
}
