#include "analyze/forces/trochoidal.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

#include "analyze/forces/cut_checks.h"
#include "analyze/forces/zero.h"
#include "analyze/models/paths/engagement.h"

#define TURNS_MIN 12.0
#define TURNS_TO_WARN 30.0
enum { ALIGNING_TURNS = 6 };

struct job {
    const struct mill_selection *selection;
    const struct mill_reduce_options *options;
    const struct mill_repeats *repeats;
    struct mill_sample_buffer buffer;
    struct mill_spectral_lines lines;
    struct mill_synchronous_average average;
    double cycle_frames, turn_frames;
    size_t turns_per_point, points;
    struct mill_revolution teeth; /* the sum of the cycles' middles, to line the next one up with */
    struct mill_revolution sums[MILL_CYCLE_POINTS_MAX];
    double counts[MILL_CYCLE_POINTS_MAX];
    double *peaks_n; /* of each cycle */
};

/* The contact goes round with the path, so the teeth strike more often than the spindle alone would have
 * them, or in up milling less often. Without the path, it is taken to turn evenly. */
static double path_turns_per_cycle(const struct mill_reduce_options *options, double cycle_s)
{
    struct mill_engagement engagement;
    struct mill_error ignored;
    if (!options->path || mill_engagement_trace(options->path, &engagement, &ignored) != MILL_OK)
        return options->is_up_milling ? -1 : 1;
    struct mill_contact early = mill_engagement_at(&engagement, 0.3 * engagement.cutting_mm);
    struct mill_contact late = mill_engagement_at(&engagement, 0.6 * engagement.cutting_mm);
    double turned_rad = late.heading_rad - early.heading_rad -
                        (late.entry_rad + late.exit_rad - early.entry_rad - early.exit_rad) / 2;
    return turned_rad / (2 * M_PI) * (cycle_s * options->feed_mm_min / 60) / (0.3 * engagement.cutting_mm);
}

/* With one cycle recorded, its time is the programmed one. */
static enum mill_status find_period(struct job *job, struct mill_error *err)
{
    job->cycle_frames = job->repeats->period_frames;
    if (isfinite(job->cycle_frames))
        return MILL_OK;
    if (!job->options->path)
        return MILL_FAIL(
            err, MILL_EDATA,
            "only one cycle is found, so its time is unknown; record more, or give the path and the feed");
    job->cycle_frames =
        60 * job->options->path->timed_mm / job->options->feed_mm_min * job->selection->recording->rate_hz;
    return MILL_OK;
}

static enum mill_status plan_turns(struct job *job, struct mill_measured_cut *cut, struct mill_error *err)
{
    double rate_hz = job->selection->recording->rate_hz;
    MILL_TRY(mill_span_lines(job->selection, job->repeats->windows[0].whole, &job->lines, err));

    double cycle_s = job->cycle_frames / rate_hz;
    double path_rpm = 60 * path_turns_per_cycle(job->options, cycle_s) / cycle_s;
    struct mill_spindle striking = job->options->spindle;
    striking.rpm += path_rpm;
    cut->speed = mill_speed_measure(&job->lines, striking);
    if (isfinite(job->options->true_rpm))
        cut->speed = (struct mill_speed){ MILL_SPEED_IMPOSED, job->options->true_rpm + path_rpm, 0 };
    job->turn_frames = 60 * rate_hz / cut->speed.rpm;
    cut->speed.rpm -= path_rpm;
    double turns = floor(job->cycle_frames / job->turn_frames);
    if (!(turns >= TURNS_MIN && job->turn_frames >= 2 && job->turn_frames < MILL_BUFFER_FRAMES_MAX / 2.0))
        return MILL_FAIL(err, MILL_EDATA,
                         "a cycle of %.3g s would hold %.0f revolutions, and %.0f are needed; check "
                         "operation, rpm and rate",
                         cycle_s, turns, TURNS_MIN);
    if (turns < TURNS_TO_WARN)
        mill_note(&cut->notes, MILL_NOTE_FEW_REVOLUTIONS,
                  "a cycle holds only %.0f revolutions, so a tooth may miss its heaviest place and the peak "
                  "read low",
                  turns);
    job->turns_per_point = (size_t)ceil(turns / MILL_CYCLE_POINTS_MAX);
    job->points = (size_t)turns / job->turns_per_point;
    return MILL_OK;
}

/* What lies outside the recording is air that was not recorded, and counts as a lost revolution does. */
static enum mill_status read_turn(struct job *job, double position, const struct mill_zero_line *zero,
                                  struct mill_revolution *turn, bool *is_whole, struct mill_error *err)
{
    *is_whole = false;
    if (position < 0 || position + job->turn_frames > (double)job->buffer.span.end)
        return MILL_OK;
    struct mill_turn_place place = { position, job->turn_frames, zero };
    MILL_TRY(mill_sample_buffer_hold(&job->buffer, mill_turn_frames(&job->buffer, place), err));
    *is_whole = mill_resample_turn(&job->buffer, place, turn, &job->average);
    job->average.skipped += !*is_whole;
    return MILL_OK;
}

/* Moves *start, in frames. */
static enum mill_status line_teeth_up(struct job *job, const struct mill_zero_line *zero, double *start,
                                      struct mill_error *err)
{
    struct mill_revolution middle = { .axes = job->selection->count };
    size_t first = (job->points * job->turns_per_point - ALIGNING_TURNS) / 2;
    for (size_t i = first; i < first + ALIGNING_TURNS; i++) {
        struct mill_revolution turn;
        bool is_whole = false;
        MILL_TRY(read_turn(job, *start + (double)i * job->turn_frames, zero, &turn, &is_whole, err));
        if (is_whole)
            mill_revolution_add(&middle, &turn, 1);
    }
    struct mill_harmonics moving;
    struct mill_harmonics fixed;
    struct mill_revolution aligned;
    mill_revolution_harmonics(&middle, &moving);
    mill_revolution_harmonics(&job->teeth, &fixed);
    double turns = job->teeth.axes > 0 ? mill_harmonics_align(&moving, &fixed, 0, 0.5) : 0;
    mill_revolution_shift(&middle, turns, &aligned);
    mill_revolution_add(&job->teeth, &aligned, 1);
    *start += turns * job->turn_frames;
    return MILL_OK;
}

static enum mill_status add_cycle(struct job *job, size_t index, struct mill_measured_cut *cut,
                                  struct mill_error *err)
{
    struct mill_cut_window window = job->repeats->windows[index];
    bool is_middle = index == job->repeats->count / 2;
    struct mill_zero_line zero = mill_zero_find(job->options, true, &window, is_middle ? &cut->notes : NULL);
    if (is_middle)
        mill_measured_cut_note_zero(cut, job->selection, &window, &zero);

    size_t turns = job->points * job->turns_per_point;
    double start = window.centre - (double)turns * job->turn_frames / 2;
    /* Held whole, a cycle is read once although its middle is needed first. */
    struct mill_span whole = { (uint64_t)fmax(0, start - job->turn_frames),
                               (uint64_t)fmin((double)job->buffer.span.end,
                                              start + (double)(turns + 1) * job->turn_frames) };
    if (whole.end - whole.first <= job->buffer.capacity)
        MILL_TRY(mill_sample_buffer_hold(&job->buffer, whole, err));
    uint64_t skipped = job->average.skipped;
    MILL_TRY(line_teeth_up(job, &zero, &start, err));
    job->average.skipped = skipped;
    for (size_t i = 0; i < turns; i++) {
        struct mill_revolution turn;
        struct mill_force_summary summary;
        bool is_whole = false;
        MILL_TRY(read_turn(job, start + (double)i * job->turn_frames, &zero, &turn, &is_whole, err));
        if (!is_whole)
            continue;
        mill_revolution_add(&job->sums[i / job->turns_per_point], &turn, 1);
        job->counts[i / job->turns_per_point]++;
        job->average.revolutions++;
        mill_revolution_limit(&turn, mill_highest_harmonic(cut->bandwidth_hz, cut->speed.rpm));
        mill_revolution_summarize(&turn, &summary);
        job->peaks_n[index] = fmax(job->peaks_n[index], summary.max_resultant_n);
    }
    return MILL_OK;
}

static void average(struct job *job, struct mill_measured_cut *cut)
{
    double rate_hz = job->selection->recording->rate_hz;
    double width_s = (double)job->turns_per_point * job->turn_frames / rate_hz;
    cut->cycle.period_s = job->cycle_frames / rate_hz;
    for (size_t i = 0; i < job->points; i++) {
        struct mill_revolution mean = { .axes = job->selection->count };
        if (job->counts[i] > 0)
            mill_revolution_add(&mean, &job->sums[i], 1 / job->counts[i]);
        struct mill_revolution limited = mean;
        mill_revolution_limit(&limited, mill_highest_harmonic(cut->bandwidth_hz, cut->speed.rpm));
        if (mill_cycle_add(&cut->cycle, ((double)i + 0.5) * width_s, width_s, &limited)) {
            cut->revolution = limited;
            job->average.mean = mean;
        }
    }
    cut->summary = cut->cycle.summary;
    cut->scatter = mill_force_summary_unknown;
    cut->repeats = job->repeats->count;
    cut->scatter.max_resultant_n = cut->repeats > 1 ? gsl_stats_sd(job->peaks_n, 1, cut->repeats) : NAN;
    cut->revolutions = job->average.revolutions;
    cut->skipped_revolutions = job->average.skipped;
    cut->raw_max_resultant_n = job->average.raw_max_resultant_n;
}

static enum mill_status measure(struct job *job, struct mill_measured_cut *cut, struct mill_error *err)
{
    const struct mill_recording *recording = job->selection->recording;
    MILL_TRY(find_period(job, err));
    MILL_TRY(plan_turns(job, cut, err));
    MILL_TRY(mill_sample_buffer_open(job->selection, (struct mill_span){ 0, recording->frames }, &job->buffer,
                                     err));
    for (size_t i = 0; i < job->repeats->count; i++)
        MILL_TRY(add_cycle(job, i, cut, err));
    average(job, cut);
    mill_repeats_describe(job->repeats, recording, cut);
    /* The lines are those of the striking teeth, not of the spindle. */
    job->lines.count = 0;
    mill_cut_checks_run(job->selection, job->options->spindle, &job->lines, &job->average, cut);
    return MILL_OK;
}

enum mill_status mill_measure_cycles(const struct mill_selection *selection,
                                     const struct mill_reduce_options *options,
                                     const struct mill_repeats *repeats, struct mill_measured_cut *cut,
                                     struct mill_error *err)
{
    *cut = (struct mill_measured_cut){ .bandwidth_hz = options->bandwidth_hz, .imbalance_percent = NAN };
    struct job *job = calloc(1, sizeof *job);
    double *peaks_n = calloc(repeats->count, sizeof *peaks_n);
    enum mill_status status = job && peaks_n ? MILL_OK : MILL_FAIL_MEMORY(err);
    if (status == MILL_OK) {
        job->selection = selection;
        job->options = options;
        job->repeats = repeats;
        job->peaks_n = peaks_n;
        status = measure(job, cut, err);
        mill_sample_buffer_close(&job->buffer);
    }
    free(peaks_n);
    free(job);
    return status;
}
