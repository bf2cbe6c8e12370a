#include "analyze/signal/fold.h"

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

struct folder {
    struct mill_sample_buffer *buffer;
    const struct mill_fold_plan *plan;
    struct mill_fold *fold;
    double position, period; /* in frames */
    uint64_t turn;
    struct mill_revolution group, total, block;
    double block_count, turns_per_block;
    double group_count, group_frames, group_turns; /* sums over the group's revolutions */
    double lead_turns, lead_at_turn;               /* how far the spindle was ahead of the fold, and when */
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

static void update_scatter(struct folder *folder, struct mill_revolution *turn)
{
    struct mill_force_summary one;
    mill_revolution_limit(turn, folder->plan->highest_harmonic);
    mill_revolution_summarize(turn, &one);
    struct mill_force_summary *mean = &folder->running_mean;
    struct mill_force_summary *scatter = &folder->fold->scatter;
    double count = (double)++folder->scatter_count;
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
static double measure_lead(struct folder *folder)
{
    if (folder->speed.groups < PLENTY_TURNS / GROUP_TURNS || folder->speed.groups % GROUPS_PER_RENEWAL == 0) {
        mill_revolution_harmonics(&folder->total, &folder->reference);
        folder->strongest = 1;
        for (size_t k = 2; k < MILL_HARMONICS; k++) {
            if (mill_harmonic_power(&folder->reference, k) >
                mill_harmonic_power(&folder->reference, folder->strongest))
                folder->strongest = k;
        }
    }
    struct mill_harmonics group;
    mill_revolution_harmonics(&folder->group, &group);
    return mill_harmonics_align(&folder->reference, &group, folder->lead_turns,
                                0.35 / (double)folder->strongest);
}

/* Those take whole groups. */
static bool has_long_blocks(const struct folder *folder)
{
    return folder->turns_per_block * MILL_BLOCKS >= PLENTY_TURNS;
}

/* What is left over after the last block is in none. */
static void add_to_block(struct folder *folder, const struct mill_revolution *sum, double turns)
{
    struct mill_blocks *blocks = &folder->fold->blocks;
    if (blocks->count == MILL_BLOCKS)
        return;
    mill_revolution_add(&folder->block, sum, 1);
    folder->block_count += turns;
    if (folder->block_count + turns <= folder->turns_per_block)
        return;
    struct mill_harmonics harmonics;
    mill_revolution_harmonics(&folder->block, &harmonics);
    for (size_t order = 0; order < MILL_ORDERS; order++) {
        double complex back = cexp(-2 * M_PI * I * (double)order * folder->lead_turns) / folder->block_count;
        for (size_t axis = 0; axis < MILL_AXES; axis++)
            blocks->c[blocks->count][axis][order] = (float complex)(harmonics.c[axis][order] * back);
    }
    blocks->count++;
    folder->block = (struct mill_revolution){ 0 };
    folder->block_count = 0;
}

static void finish_group(struct folder *folder)
{
    if (folder->group_count == 0)
        return;
    double turn = folder->group_turns / folder->group_count;
    if (folder->plan->follows_speed && folder->speed.groups > 0) {
        double lead_turns = measure_lead(folder);
        double planned = folder->plan->frames_per_turn;
        folder->period /= 1 + FOLLOWING_GAIN * (lead_turns - folder->lead_turns) /
                                  fmax(GROUP_TURNS, turn - folder->lead_at_turn);
        folder->period = fmin(fmax(folder->period, planned * (1 - WANDER_MAX)), planned * (1 + WANDER_MAX));
        folder->lead_turns = lead_turns;
    }
    folder->lead_at_turn = turn;
    speed_fit_add(&folder->speed, folder->group_frames / folder->group_count, turn + folder->lead_turns,
                  folder->group_count);

    struct mill_revolution aligned;
    mill_revolution_shift(&folder->group, -folder->lead_turns, &aligned);
    mill_revolution_add(&folder->total, &aligned, 1);
    if (has_long_blocks(folder))
        add_to_block(folder, &folder->group, folder->group_count);
    folder->group = (struct mill_revolution){ 0 };
    folder->group_count = 0;
    folder->group_frames = 0;
    folder->group_turns = 0;
}

static struct mill_turn_place next_place(const struct folder *folder)
{
    return (struct mill_turn_place){ folder->position, folder->period, &folder->plan->zero };
}

static bool has_next_turn(const struct folder *folder)
{
    return folder->position + folder->period <= (double)folder->buffer->span.end + 0.5;
}

static void fold_turn(struct folder *folder)
{
    struct mill_revolution turn;
    if (!mill_fold_take_turn(folder->buffer, next_place(folder), &turn, folder->fold)) {
        folder->fold->skipped++;
        return;
    }
    folder->fold->revolutions++;
    mill_revolution_add(&folder->group, &turn, 1);
    if (!has_long_blocks(folder))
        add_to_block(folder, &turn, 1);
    folder->group_count++;
    folder->group_frames += folder->position + folder->period / 2;
    folder->group_turns += (double)folder->turn;
    if ((folder->fold->revolutions - 1) % folder->scatter_stride == 0)
        update_scatter(folder, &turn);
}

static void fold_held_turns(void *context)
{
    struct folder *folder = context;
    const struct mill_sample_buffer *buffer = folder->buffer;
    while (has_next_turn(folder) && mill_turn_frames(buffer, next_place(folder)).end <= buffer->held.end) {
        fold_turn(folder);
        mill_progress_add(folder->progress, 1);
        folder->position += folder->period;
        if (++folder->turn % GROUP_TURNS == 0)
            finish_group(folder);
    }
}

enum mill_status mill_fold(struct mill_sample_buffer *buffer, const struct mill_fold_plan *plan,
                           struct mill_fold *fold, struct mill_error *err)
{
    *fold = (struct mill_fold){ .frames_per_turn = plan->frames_per_turn };
    if (plan->frames_per_turn < 2 || plan->frames_per_turn > MILL_BUFFER_FRAMES_MAX / 2.0)
        return MILL_FAIL(
            err, MILL_EDATA,
            "a revolution would last %.3g samples, and 2 to %d can be folded; check rpm and rate",
            plan->frames_per_turn, MILL_BUFFER_FRAMES_MAX / 2);
    struct folder folder = {
        .buffer = buffer,
        .plan = plan,
        .fold = fold,
        .position = (double)buffer->span.first,
        .period = plan->frames_per_turn,
        .scatter_stride = (uint64_t)fmax(1, (double)(buffer->span.end - buffer->span.first) /
                                                plan->frames_per_turn / PLENTY_TURNS),
        .turns_per_block = fmax(
            1, floor((double)(buffer->span.end - buffer->span.first) / plan->frames_per_turn / MILL_BLOCKS)),
    };
    folder.progress =
        mill_progress_start("Folding the revolutions", (uint64_t)(folder.turns_per_block * MILL_BLOCKS));
    enum mill_status status = MILL_OK;
    while (status == MILL_OK && has_next_turn(&folder))
        status = mill_sample_buffer_work(buffer, mill_turn_frames(buffer, next_place(&folder)),
                                         fold_held_turns, &folder, err);
    mill_progress_end(folder.progress);
    MILL_TRY(status);
    finish_group(&folder);
    if (fold->revolutions == 0)
        return MILL_OK;
    mill_revolution_add(&fold->mean, &folder.total, 1 / (double)fold->revolutions);
    if (folder.speed.groups >= 3)
        fold->frames_per_turn = folder.speed.frame_squares / folder.speed.cross;
    return MILL_OK;
}
