/* One revolution of a fold: from samples to angles. */
#include <math.h>

#include "analyze/signal/fold.h"

/* Four frames around a place, and how far it lies from the second to the third. */
struct neighbours {
    const double *before, *here, *next, *after;
    double t;
};

static struct neighbours neighbours_at_edge(const struct mill_sample_buffer *buffer, double place)
{
    size_t width = buffer->selection->count;
    double last = (double)(buffer->held.end - buffer->held.first - 1);
    place = fmin(last, fmax(0, place));
    size_t index = (size_t)place;
    const double *here = buffer->frames + index * width;
    const double *next = (double)index < last ? here + width : here;
    return (struct neighbours){ index > 0 ? here - width : here, here, next,
                                (double)index + 1 < last ? next + width : next, place - (double)index };
}

static inline double blend(struct neighbours at, const double weights[4], size_t axis)
{
    return (weights[0] * at.before[axis] + weights[1] * at.here[axis]) +
           (weights[2] * at.next[axis] + weights[3] * at.after[axis]);
}

/* Catmull-Rom: a straight line would shave 3 % off a harmonic at a tenth of the sampling rate. */
static void add_interpolated(const struct mill_sample_buffer *buffer, double first_place, double step,
                             double share, struct mill_revolution *restrict turn)
{
    size_t width = buffer->selection->count;
    size_t last_axis = width - 1;
    bool is_inside = first_place >= 1 &&
                     first_place + step * MILL_ANGLES + 3 < (double)(buffer->held.end - buffer->held.first);
    for (int angle = 0; angle < MILL_ANGLES; angle++) {
        double place = first_place + angle * step;
        int index = (int)place;
        const double *here = buffer->frames + (is_inside ? (size_t)index * width : width);
        struct neighbours at = is_inside ? (struct neighbours){ here - width, here, here + width,
                                                                here + 2 * width, place - index }
                                         : neighbours_at_edge(buffer, place);
        double rest = 1 - at.t;
        double bend = 0.5 * share * at.t * rest;
        const double weights[] = { -bend * rest, share * rest + bend * (2 - 3 * at.t),
                                   share * at.t + bend * (3 * at.t - 1), -bend * at.t };
        turn->force_n[0][angle] += blend(at, weights, 0);
        turn->force_n[1][angle] += blend(at, weights, 1);
        turn->force_n[2][angle] += last_axis == 2 ? blend(at, weights, 2) : 0;
    }
}

static double zero_at(const struct mill_zero_line *zero, size_t axis, double frame)
{
    return zero->at_frame_0_n[axis] + zero->per_frame_n[axis] * frame;
}

/* With more samples than angles, each angle averages its share of them. */
static void resample_turn(const struct mill_sample_buffer *buffer, struct mill_turn_place place,
                          struct mill_revolution *turn)
{
    double step = place.period / MILL_ANGLES;
    int parts = (int)fmax(1, round(step));
    turn->axes = buffer->selection->count;
    for (size_t axis = 0; axis < MILL_AXES; axis++) {
        double first_n = zero_at(place.zero, axis, place.position);
        double step_n = place.zero->per_frame_n[axis] * step;
        for (int angle = 0; angle < MILL_ANGLES; angle++)
            turn->force_n[axis][angle] = -(first_n + angle * step_n);
    }
    for (int part = 0; part < parts; part++)
        add_interpolated(buffer,
                         place.position - (double)buffer->held.first + ((part + 0.5) / parts - 0.5) * step,
                         step, 1.0 / parts, turn);
}

static bool has_gap(const struct mill_revolution *turn)
{
    double sums[2] = { 0 };
    for (size_t angle = 0; angle < MILL_ANGLES; angle += 2) {
        for (size_t lane = 0; lane < 2; lane++)
            sums[lane] += turn->force_n[0][angle + lane] + turn->force_n[1][angle + lane] +
                          turn->force_n[2][angle + lane];
    }
    return isnan(sums[0] + sums[1]);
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
    for (size_t i = 0; i < count; i++) {
        const double *values = first + i * width;
        double frame = (double)(int64_t)(span.first + i);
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
    resample_turn(buffer, place, turn);
    *is_whole = !has_gap(turn);
    return MILL_OK;
}
