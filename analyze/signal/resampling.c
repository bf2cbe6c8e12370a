/* Resamples one revolution from times to angles, by cubic convolution (Keys, IEEE Transactions on Acoustics,
 * Speech and Signal Processing 29, 1981). */
#include <math.h>
#include <string.h>

#include "analyze/signal/synchronous_average.h"

static double zero_at(const struct mill_zero_line *zero, size_t axis, double frame)
{
    return zero->at_frame_0_n[axis] + zero->per_frame_n[axis] * frame;
}

/* The axes side by side, for one instruction to work on. Lanes past the last hold whatever follows it. */
enum { LANES = 4 };
typedef double lanes __attribute__((vector_size(LANES * sizeof(double)), aligned(LANES * sizeof(double))));

/* Compiled twice, and chosen when the program starts. Both give the same digits. */
#if defined(__x86_64__) && !defined(__clang__) && !defined(MILL_SANITIZED)
#define WIDE_WHERE_POSSIBLE __attribute__((target_clones("avx2", "default")))
#else
#define WIDE_WHERE_POSSIBLE
#endif

/* Catmull-Rom between the second and the third of four frames: a straight line would shave 3 % off a harmonic
 * at a tenth of the sampling rate. */
static inline void add_interpolated(const double *frames, size_t width, double t, lanes *sum)
{
    const lanes cubic = { -0.5, 1.5, -1.5, 0.5 };
    const lanes square = { 1, -2.5, 2, -0.5 };
    const lanes linear = { -0.5, 0, 0.5, 0 };
    const lanes constant = { 0, 1, 0, 0 };
    lanes weights = ((cubic * t + square) * t + linear) * t + constant;
    lanes first, second, third, fourth;
    memcpy(&first, frames, sizeof first);
    memcpy(&second, frames + width, sizeof second);
    memcpy(&third, frames + 2 * width, sizeof third);
    memcpy(&fourth, frames + 3 * width, sizeof fourth);
    *sum += (weights[0] * first + weights[1] * second) + (weights[2] * third + weights[3] * fourth);
}

/* Beyond the buffer's ends, its first and last frame repeat. */
static void add_at_edge(const struct mill_sample_buffer *buffer, double place, lanes *sum)
{
    size_t width = buffer->selection->count;
    double last = (double)(buffer->held.end - buffer->held.first - 1);
    double frames[4 * LANES] = { 0 };
    place = fmin(last, fmax(0, place));
    for (int i = 0; i < 4; i++)
        memcpy(frames + (size_t)i * LANES,
               buffer->frames + (size_t)fmin(last, fmax(0, floor(place) + i - 1)) * width,
               width * sizeof *frames);
    add_interpolated(frames, LANES, place - floor(place), sum);
}

/* Where a turn's first point lies among the held frames, and how its points are spaced. */
struct comb {
    double first, spacing;
    int points_per_angle;
};

static void sum_at_edge(const struct mill_sample_buffer *buffer, struct comb comb, lanes sums[MILL_ANGLES])
{
    for (int point = 0; point < MILL_ANGLES * comb.points_per_angle; point++)
        add_at_edge(buffer, comb.first + point * comb.spacing, &sums[point / comb.points_per_angle]);
}

WIDE_WHERE_POSSIBLE static void sum_inside(const struct mill_sample_buffer *buffer, struct comb comb,
                                           lanes *restrict sums)
{
    size_t width = buffer->selection->count;
    for (int point = 0; point < comb.points_per_angle; point++) {
        double at = comb.first + point * comb.spacing;
        for (int angle = 0; angle < MILL_ANGLES; angle++) {
            int index = (int)at;
            add_interpolated(buffer->frames + (size_t)(index - 1) * width, width, at - index, &sums[angle]);
            at += comb.spacing * comb.points_per_angle;
        }
    }
}

/* False if a sample was lost. With more samples than angles, each angle averages its share of them. */
WIDE_WHERE_POSSIBLE static bool resample_turn(const struct mill_sample_buffer *buffer,
                                              struct mill_turn_place place, struct mill_revolution *turn)
{
    size_t width = buffer->selection->count;
    double step = place.period / MILL_ANGLES;
    int points = (int)fmax(1, round(step));
    double share = 1.0 / points;
    struct comb comb = { place.position - (double)buffer->held.first + (0.5 * share - 0.5) * step,
                         step * share, points };
    lanes sums[MILL_ANGLES] = { 0 };
    /* The lanes of a point's last frame reach into the next ones. */
    double reach = place.period + (width > 1 ? 3 : 2 + LANES);
    if (comb.first >= 1 && comb.first + reach < (double)(buffer->held.end - buffer->held.first))
        sum_inside(buffer, comb, sums);
    else
        sum_at_edge(buffer, comb, sums);

    lanes zero = { 0 };
    lanes drift = { 0 };
    lanes check = { 0 };
    for (size_t axis = 0; axis < MILL_AXES; axis++) {
        zero[axis] = zero_at(place.zero, axis, place.position);
        drift[axis] = step * place.zero->per_frame_n[axis];
    }
    for (int angle = 0; angle < MILL_ANGLES; angle++) {
        lanes net = share * sums[angle] - zero;
        turn->force_n[0][angle] = net[0];
        turn->force_n[1][angle] = width > 1 ? net[1] : 0;
        turn->force_n[2][angle] = width == MILL_AXES ? net[2] : 0;
        zero += drift;
        check += net;
    }
    turn->axes = width;
    for (size_t axis = 0; axis < width && axis < MILL_AXES; axis++) {
        if (isnan(check[axis]))
            return false;
    }
    return true;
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
                              struct mill_span span, struct mill_synchronous_average *average)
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
        double square = widen(&x, values[0], zero_at(zero, 0, frame));
        square += width > 1 ? widen(&y, values[1], zero_at(zero, 1, frame)) : 0;
        square += width == MILL_AXES ? widen(&z, values[2], zero_at(zero, 2, frame)) : 0;
        largest = square > largest ? square : largest;
    }
    average->raw_max_resultant_n = fmax(average->raw_max_resultant_n, sqrt(largest));
    const struct reach reaches[MILL_AXES] = { x, y, z };
    for (size_t axis = 0; axis < width && axis < MILL_AXES; axis++) {
        mill_clip_watch_add_row(&average->upper[axis],
                                (struct mill_clip_row){ first + axis, count, width, 1, reaches[axis].max });
        mill_clip_watch_add_row(&average->lower[axis],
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

bool mill_resample_turn(const struct mill_sample_buffer *buffer, struct mill_turn_place place,
                        struct mill_revolution *turn, struct mill_synchronous_average *average)
{
    struct mill_span raw = { (uint64_t)ceil(place.position), (uint64_t)ceil(end_of(buffer, place)) };
    watch_raw_samples(buffer, place.zero, raw, average);
    return resample_turn(buffer, place, turn);
}
