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

/* False if a sample was lost. With more samples than angles, each angle averages its share of them. */
static bool resample_turn(const struct mill_sample_buffer *buffer, struct mill_turn_place place,
                          struct mill_revolution *restrict turn)
{
    size_t width = buffer->selection->count;
    double step = place.period / MILL_ANGLES;
    int parts = (int)fmax(1, round(step));
    double share = 1.0 / parts;
    double at = place.position - (double)buffer->held.first + (0.5 * share - 0.5) * step;
    bool is_inside = at >= 1 && at + place.period + 2 < (double)(buffer->held.end - buffer->held.first);
    struct point zero = { { zero_at(place.zero, 0, place.position), zero_at(place.zero, 1, place.position) },
                          zero_at(place.zero, 2, place.position) };
    struct point drift = { step * pair_at(place.zero->per_frame_n), step * place.zero->per_frame_n[2] };
    pair check = { 0, 0 };
    turn->axes = width;
    for (int angle = 0; angle < MILL_ANGLES; angle++) {
        struct point sum = { { 0, 0 }, 0 };
        for (int part = 0; part < parts; part++, at += step * share) {
            int index = (int)at;
            struct point one =
                is_inside ? interpolate(buffer->frames + (size_t)(index - 1) * width, width, at - index)
                          : interpolate_at_edge(buffer, at);
            sum = (struct point){ sum.xy + one.xy, sum.z + one.z };
        }
        pair xy_n = share * sum.xy - zero.xy;
        turn->force_n[0][angle] = xy_n[0];
        turn->force_n[1][angle] = xy_n[1];
        turn->force_n[2][angle] = width == MILL_AXES ? share * sum.z - zero.z : 0;
        zero = (struct point){ zero.xy + drift.xy, zero.z + drift.z };
        check += sum.xy + sum.z;
    }
    return !isnan(check[0] + check[1]);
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

enum mill_status mill_fold_read_turn(struct mill_sample_buffer *buffer, struct mill_turn_place place,
                                     struct mill_revolution *turn, bool *is_whole, struct mill_fold *fold,
                                     struct mill_error *err)
{
    struct mill_span span = buffer->span;
    double margin = 3 + place.period / MILL_ANGLES;
    double turn_end = fmin(place.position + place.period, (double)span.end);
    struct mill_span wanted = {
        (uint64_t)fmax((double)span.first, place.position - margin),
        (uint64_t)fmin((double)span.end, turn_end + margin + 1),
    };
    MILL_TRY(mill_sample_buffer_hold(buffer, wanted, err));
    watch_raw_samples(buffer, place.zero,
                      (struct mill_span){ (uint64_t)ceil(place.position), (uint64_t)ceil(turn_end) }, fold);
    *is_whole = resample_turn(buffer, place, turn);
    return MILL_OK;
}
