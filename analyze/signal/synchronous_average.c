#include "analyze/signal/synchronous_average.h"

#include <math.h>

#include "base/progress.h"

/* The share of a group's speed error that the period takes up, and how far it may stray in all. */
#define FOLLOWING_GAIN 0.5
#define WANDER_MAX 0.1
/* So many revolutions settle a scatter to about 1 %, and their mean hardly changes with one more group. */
enum { GROUP_TURNS = 8, PLENTY_TURNS = 4096, GROUPS_PER_RENEWAL = 16 };

/* A straight line of turns against frames, fitted as the groups come. */
struct speed_fit {
    double weight, mean_frame, mean_turns, frame_squares, cross;
    size_t groups;
};

struct averager {
    struct mill_sample_buffer *buffer;
    const struct mill_averaging_plan *plan;
    struct mill_synchronous_average *average;
    double position, period; /* in frames */
    uint64_t turn;
    struct mill_revolution group, total, block;
    double block_count, turns_per_block;
    double group_count, group_frames, group_turns; /* sums over the group's revolutions */
    double lead_turns, lead_at_turn; /* how far the spindle was ahead of the average, and when */
    struct speed_fit speed;
    struct mill_force_summary running_mean;
    uint64_t scatter_count, scatter_stride;
    struct mill_harmonics reference; /* of the total */
    size_t strongest;
    struct mill_progress progress;
};

/* Welford's update, with the variance kept as a standard deviation. */
static void update(double value, double count, double *mean, double *deviation)
{
    double step = value - *mean;
    *mean += step / count;
    *deviation =
        count > 1 ? sqrt(*deviation * *deviation * (count - 2) / (count - 1) + step * step / count) : 0;
}

static void update_scatter(struct averager *averager, struct mill_revolution *turn)
{
    struct mill_force_summary one;
    mill_revolution_limit(turn, averager->plan->highest_harmonic);
    mill_revolution_summarize(turn, &one);
    struct mill_force_summary *mean = &averager->running_mean;
    struct mill_force_summary *scatter = &averager->average->scatter;
    double count = (double)++averager->scatter_count;
    for (size_t axis = 0; axis < MILL_AXES; axis++) {
        update(one.mean_n[axis], count, &mean->mean_n[axis], &scatter->mean_n[axis]);
        update(one.max_n[axis], count, &mean->max_n[axis], &scatter->max_n[axis]);
        update(one.min_n[axis], count, &mean->min_n[axis], &scatter->min_n[axis]);
        update(one.peak_to_peak_n[axis], count, &mean->peak_to_peak_n[axis], &scatter->peak_to_peak_n[axis]);
    }
    update(one.mean_resultant_n, count, &mean->mean_resultant_n, &scatter->mean_resultant_n);
    update(one.max_resultant_n, count, &mean->max_resultant_n, &scatter->max_resultant_n);
}

static void speed_fit_add(struct speed_fit *fit, double frame, double turns, double weight)
{
    double frame_step = frame - fit->mean_frame;
    fit->groups++;
    fit->weight += weight;
    fit->mean_frame += frame_step * weight / fit->weight;
    fit->mean_turns += (turns - fit->mean_turns) * weight / fit->weight;
    fit->frame_squares += weight * frame_step * (frame - fit->mean_frame);
    fit->cross += weight * frame_step * (turns - fit->mean_turns);
}

/* Searches within less than half a cycle of the strongest harmonic, so as never to slip by a tooth. */
static double measure_lead(struct averager *averager)
{
    if (averager->speed.groups < PLENTY_TURNS / GROUP_TURNS ||
        averager->speed.groups % GROUPS_PER_RENEWAL == 0) {
        mill_revolution_harmonics(&averager->total, &averager->reference);
        averager->strongest = 1;
        for (size_t k = 2; k < MILL_HARMONICS; k++) {
            if (mill_harmonic_power(&averager->reference, k) >
                mill_harmonic_power(&averager->reference, averager->strongest))
                averager->strongest = k;
        }
    }
    struct mill_harmonics group;
    mill_revolution_harmonics(&averager->group, &group);
    return mill_harmonics_align(&averager->reference, &group, averager->lead_turns,
                                0.35 / (double)averager->strongest);
}

/* Those take whole groups. */
static bool has_long_blocks(const struct averager *averager)
{
    return averager->turns_per_block * MILL_BLOCKS >= PLENTY_TURNS;
}

/* What is left over after the last block is in none. */
static void add_to_block(struct averager *averager, const struct mill_revolution *sum, double turns)
{
    struct mill_blocks *blocks = &averager->average->blocks;
    if (blocks->count == MILL_BLOCKS)
        return;
    mill_revolution_add(&averager->block, sum, 1);
    averager->block_count += turns;
    if (averager->block_count + turns <= averager->turns_per_block)
        return;
    struct mill_harmonics harmonics;
    mill_revolution_harmonics(&averager->block, &harmonics);
    for (size_t order = 0; order < MILL_ORDERS; order++) {
        double complex back =
            cexp(-2 * M_PI * I * (double)order * averager->lead_turns) / averager->block_count;
        for (size_t axis = 0; axis < MILL_AXES; axis++)
            blocks->c[blocks->count][axis][order] = (float complex)(harmonics.c[axis][order] * back);
    }
    blocks->count++;
    averager->block = (struct mill_revolution){ 0 };
    averager->block_count = 0;
}

static void finish_group(struct averager *averager)
{
    if (averager->group_count == 0)
        return;
    double turn = averager->group_turns / averager->group_count;
    if (averager->plan->follows_speed && averager->speed.groups > 0) {
        double lead_turns = measure_lead(averager);
        double planned = averager->plan->frames_per_turn;
        averager->period /= 1 + FOLLOWING_GAIN * (lead_turns - averager->lead_turns) /
                                    fmax(GROUP_TURNS, turn - averager->lead_at_turn);
        averager->period =
            fmin(fmax(averager->period, planned * (1 - WANDER_MAX)), planned * (1 + WANDER_MAX));
        averager->lead_turns = lead_turns;
    }
    averager->lead_at_turn = turn;
    speed_fit_add(&averager->speed, averager->group_frames / averager->group_count,
                  turn + averager->lead_turns, averager->group_count);

    struct mill_revolution aligned;
    mill_revolution_shift(&averager->group, -averager->lead_turns, &aligned);
    mill_revolution_add(&averager->total, &aligned, 1);
    if (has_long_blocks(averager))
        add_to_block(averager, &averager->group, averager->group_count);
    averager->group = (struct mill_revolution){ 0 };
    averager->group_count = 0;
    averager->group_frames = 0;
    averager->group_turns = 0;
}

static struct mill_turn_place next_place(const struct averager *averager)
{
    return (struct mill_turn_place){ averager->position, averager->period, &averager->plan->zero };
}

static bool has_next_turn(const struct averager *averager)
{
    return averager->position + averager->period <= (double)averager->buffer->span.end + 0.5;
}

static void average_turn(struct averager *averager)
{
    struct mill_revolution turn;
    if (!mill_resample_turn(averager->buffer, next_place(averager), &turn, averager->average)) {
        averager->average->skipped++;
        return;
    }
    averager->average->revolutions++;
    mill_revolution_add(&averager->group, &turn, 1);
    if (!has_long_blocks(averager))
        add_to_block(averager, &turn, 1);
    averager->group_count++;
    averager->group_frames += averager->position + averager->period / 2;
    averager->group_turns += (double)averager->turn;
    if ((averager->average->revolutions - 1) % averager->scatter_stride == 0)
        update_scatter(averager, &turn);
}

static void average_held_turns(void *context)
{
    struct averager *averager = context;
    const struct mill_sample_buffer *buffer = averager->buffer;
    while (has_next_turn(averager) &&
           mill_turn_frames(buffer, next_place(averager)).end <= buffer->held.end) {
        average_turn(averager);
        mill_progress_add(averager->progress, 1);
        averager->position += averager->period;
        if (++averager->turn % GROUP_TURNS == 0)
            finish_group(averager);
    }
}

enum mill_status mill_average_revolutions(struct mill_sample_buffer *buffer,
                                          const struct mill_averaging_plan *plan,
                                          struct mill_synchronous_average *average, struct mill_error *err)
{
    *average = (struct mill_synchronous_average){ .frames_per_turn = plan->frames_per_turn };
    if (plan->frames_per_turn < 2 || plan->frames_per_turn > MILL_BUFFER_FRAMES_MAX / 2.0)
        return MILL_FAIL(
            err, MILL_EDATA,
            "a revolution would last %.3g samples, and 2 to %d can be averaged; check rpm and rate",
            plan->frames_per_turn, MILL_BUFFER_FRAMES_MAX / 2);
    struct averager averager = {
        .buffer = buffer,
        .plan = plan,
        .average = average,
        .position = (double)buffer->span.first,
        .period = plan->frames_per_turn,
        .scatter_stride = (uint64_t)fmax(1, (double)(buffer->span.end - buffer->span.first) /
                                                plan->frames_per_turn / PLENTY_TURNS),
        .turns_per_block = fmax(
            1, floor((double)(buffer->span.end - buffer->span.first) / plan->frames_per_turn / MILL_BLOCKS)),
    };
    averager.progress =
        mill_progress_start("Averaging the revolutions", (uint64_t)(averager.turns_per_block * MILL_BLOCKS));
    enum mill_status status = MILL_OK;
    while (status == MILL_OK && has_next_turn(&averager))
        status = mill_sample_buffer_work(buffer, mill_turn_frames(buffer, next_place(&averager)),
                                         average_held_turns, &averager, err);
    mill_progress_end(averager.progress);
    MILL_TRY(status);
    finish_group(&averager);
    if (average->revolutions == 0)
        return MILL_OK;
    mill_revolution_add(&average->mean, &averager.total, 1 / (double)average->revolutions);
    if (averager.speed.groups >= 3)
        average->frames_per_turn = averager.speed.frame_squares / averager.speed.cross;
    return MILL_OK;
}
