/* One revolution of a fold: from samples to angles. */
#include <math.h>
#include <string.h>

#include "analyze/signal/fold.h"

static double zero_at(const struct mill_zero_line *zero, size_t axis, double frame)
{
    return zero->at_frame_0_n[axis] + zero->per_frame_n[axis] * frame;
}

/* Two axes side by side, which one instruction works on. */
typedef double pair __attribute__((vector_size(2 * sizeof(double))));

struct point {
    pair xy;
    double z;
};

static inline pair pair_at(const double *frame)
{
    return (pair){ frame[0], frame[1] };
}

/* Catmull-Rom between the second and the third of four frames: a straight line would shave 3 % off a harmonic
 * at a tenth of the sampling rate. With two axes, z repeats y. */
static inline struct point interpolate(const double *frames, size_t width, double t)
{
    pair rests = { 1 - t, t };
    pair bend = 0.5 * rests * (pair){ t, 1 - t };
    pair outer = -bend * rests;
    pair inner = rests - bend - 3 * outer;
    const double *z = frames + width - 1;
    pair z_parts = outer * (pair){ z[0], z[3 * width] } + inner * (pair){ z[width], z[2 * width] };
    return (
        struct point){ (outer[0] * pair_at(frames) + inner[0] * pair_at(frames + width)) +
                           (inner[1] * pair_at(frames + 2 * width) + outer[1] * pair_at(frames + 3 * width)),
                       z_parts[0] + z_parts[1] };
}

/* Beyond the buffer's ends, its first and last frame repeat. */
static struct point interpolate_at_edge(const struct mill_sample_buffer *buffer, double place)
{
    size_t width = buffer->selection->count;
    double last = (double)(buffer->held.end - buffer->held.first - 1);
    double frames[4 * MILL_AXES] = { 0 };
    place = fmin(last, fmax(0, place));
    for (int i = 0; i < 4; i++)
        memcpy(frames + (size_t)i * width,
               buffer->frames + (size_t)fmin(last, fmax(0, floor(place) + i - 1)) * width,
               width * sizeof *frames);
    return interpolate(frames, width, place - floor(place));
}

/* Where a turn's first point lies among the held frames, and how its points are spaced. */
struct comb {
    double first, spacing;
    int points_per_angle;
    bool is_inside;
};

/* Inlined, so that the compiler drops the loops and tests that a constant comb and width rule out. */
__attribute__((always_inline)) static inline void sample_angles(const struct mill_sample_buffer *buffer,
                                                                struct comb comb, size_t width,
                                                                struct mill_revolution *restrict turn)
{
    double at = comb.first;
    for (int angle = 0; angle < MILL_ANGLES; angle++) {
        struct point sum = { { 0, 0 }, 0 };
        for (int point = 0; point < comb.points_per_angle; point++) {
            int index = (int)at;
            struct point one =
                comb.is_inside ? interpolate(buffer->frames + (size_t)(index - 1) * width, width, at - index)
                               : interpolate_at_edge(buffer, at);
            sum = point == 0 ? one : (struct point){ sum.xy + one.xy, sum.z + one.z };
            at += comb.spacing;
        }
        turn->force_n[0][angle] = sum.xy[0];
        turn->force_n[1][angle] = sum.xy[1];
        turn->force_n[2][angle] = sum.z;
    }
}

/* Scales the sums of one axis to means, and takes off a zero that drifts. False if a sample was lost. */
static bool take_zero(double *force_n, double share, double zero_n, double drift_per_angle_n)
{
    pair angles = { 0, 1 };
    pair check = { 0, 0 };
    for (int angle = 0; angle < MILL_ANGLES; angle += 2) {
        pair net_n = share * pair_at(force_n + angle) - (zero_n + drift_per_angle_n * angles);
        memcpy(force_n + angle, &net_n, sizeof net_n);
        check += net_n;
        angles += 2;
    }
    return !isnan(check[0] + check[1]);
}

/* False if a sample was lost. With more samples than angles, each angle averages its share of them. */
static bool resample_turn(const struct mill_sample_buffer *buffer, struct mill_turn_place place,
                          struct mill_revolution *turn)
{
    size_t width = buffer->selection->count;
    double step = place.period / MILL_ANGLES;
    int points = (int)fmax(1, round(step));
    double share = 1.0 / points;
    double first = place.position - (double)buffer->held.first + (0.5 * share - 0.5) * step;
    bool is_inside = first >= 1 && first + place.period + 2 < (double)(buffer->held.end - buffer->held.first);
    if (is_inside && points == 1 && width == MILL_AXES)
        sample_angles(buffer, (struct comb){ first, step, 1, true }, MILL_AXES, turn);
    else
        sample_angles(buffer, (struct comb){ first, step * share, points, is_inside }, width, turn);

    bool is_whole = true;
    turn->axes = width;
    for (size_t axis = 0; axis < MILL_AXES; axis++) {
        if (axis >= width)
            memset(turn->force_n[axis], 0, sizeof turn->force_n[axis]);
        else if (!take_zero(turn->force_n[axis], share, zero_at(place.zero, axis, place.position),
                            step * place.zero->per_frame_n[axis]))
            is_whole = false;
    }
    return is_whole;
}

struct reach {
    double max, min;
};

/* Gives the square of the force, and 0 for a lost sample. */
static inline double widen(struct reach *reach, double value, double zero_n)
{
    reach->max = value > reach->max ? value : reach->max;
    reach->min = value < reach->min ? value : reach->min;
    double square = (value - zero_n) * (value - zero_n);
    return square > 0 ? square : 0;
}

static void watch_raw_samples(const struct mill_sample_buffer *buffer, const struct mill_zero_line *zero,
                              struct mill_span span, struct mill_fold *fold)
{
    size_t width = buffer->selection->count;
    const double *first = buffer->frames + (span.first - buffer->held.first) * width;
    size_t count = span.end > span.first ? (size_t)(span.end - span.first) : 0;
    struct reach x = { -INFINITY, INFINITY };
    struct reach y = x;
    struct reach z = x;
    double largest = 0;
    double frame = (double)span.first;
    for (size_t i = 0; i < count; i++, frame++) {
        const double *values = first + i * width;
        double square =
            widen(&x, values[0], zero_at(zero, 0, frame)) + widen(&y, values[1], zero_at(zero, 1, frame));
        square += width == MILL_AXES ? widen(&z, values[2], zero_at(zero, 2, frame)) : 0;
        largest = square > largest ? square : largest;
    }
    fold->raw_max_resultant_n = fmax(fold->raw_max_resultant_n, sqrt(largest));
    const struct reach reaches[MILL_AXES] = { x, y, z };
    for (size_t axis = 0; axis < width && axis < MILL_AXES; axis++) {
        mill_clip_watch_add_row(&fold->upper[axis],
                                (struct mill_clip_row){ first + axis, count, width, 1, reaches[axis].max });
        mill_clip_watch_add_row(&fold->lower[axis],
                                (struct mill_clip_row){ first + axis, count, width, -1, -reaches[axis].min });
    }
}

static double end_of(const struct mill_sample_buffer *buffer, struct mill_turn_place place)
{
    return fmin(place.position + place.period, (double)buffer->span.end);
}

struct mill_span mill_turn_frames(const struct mill_sample_buffer *buffer, struct mill_turn_place place)
{
    double margin = 3 + place.period / MILL_ANGLES;
    return (struct mill_span){
        (uint64_t)fmax((double)buffer->span.first, place.position - margin),
        (uint64_t)fmin((double)buffer->span.end, end_of(buffer, place) + margin + 1),
    };
}

bool mill_fold_take_turn(const struct mill_sample_buffer *buffer, struct mill_turn_place place,
                         struct mill_revolution *turn, struct mill_fold *fold)
{
    struct mill_span raw = { (uint64_t)ceil(place.position), (uint64_t)ceil(end_of(buffer, place)) };
    watch_raw_samples(buffer, place.zero, raw, fold);
    return resample_turn(buffer, place, turn);
}
