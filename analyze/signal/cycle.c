#include "analyze/signal/cycle.h"

#include <math.h>

static void find_centre(struct mill_cycle *cycle)
{
    double weight = 0;
    double moment = 0;
    /* Squares, so that the noise of the air counts for nothing. */
    for (size_t i = 0; i < cycle->count; i++) {
        weight += cycle->points[i].rms_n * cycle->points[i].rms_n;
        moment += cycle->points[i].rms_n * cycle->points[i].rms_n * cycle->points[i].time_s;
    }
    cycle->centre_s = weight > 0 ? moment / weight : 0;
}

bool mill_cycle_add(struct mill_cycle *cycle, double time_s, double width_s,
                    const struct mill_revolution *revolution)
{
    struct mill_force_summary one;
    struct mill_force_summary *all = &cycle->summary;
    mill_revolution_summarize(revolution, &one);
    struct mill_cycle_point *point = &cycle->points[cycle->count++];
    *point = (struct mill_cycle_point){ .time_s = time_s, .peak_n = one.max_resultant_n };
    for (size_t angle = 0; angle < MILL_ANGLES; angle++)
        point->rms_n += pow(mill_revolution_resultant_n(revolution, angle), 2) / MILL_ANGLES;
    point->rms_n = sqrt(point->rms_n);
    find_centre(cycle);

    /* The extremes start from the zero of the air. */
    for (size_t axis = 0; axis < MILL_AXES; axis++) {
        bool known = axis < revolution->axes;
        point->mean_n[axis] = one.mean_n[axis];
        all->mean_n[axis] += one.mean_n[axis] * width_s / cycle->period_s;
        all->max_n[axis] = known ? fmax(all->max_n[axis], one.max_n[axis]) : NAN;
        all->min_n[axis] = known ? fmin(all->min_n[axis], one.min_n[axis]) : NAN;
        all->peak_to_peak_n[axis] = all->max_n[axis] - all->min_n[axis];
    }
    all->mean_resultant_n += one.mean_resultant_n * width_s / cycle->period_s;
    if (cycle->count > 1 && one.max_resultant_n <= all->max_resultant_n)
        return false;
    all->max_resultant_n = one.max_resultant_n;
    cycle->peak_s = time_s;
    return true;
}

static double peak_at_n(const struct mill_cycle *cycle, double time_s)
{
    for (size_t i = 1; i < cycle->count; i++) {
        const struct mill_cycle_point *from = &cycle->points[i - 1];
        if (time_s >= from->time_s && time_s <= from[1].time_s)
            return from->peak_n + (from[1].peak_n - from->peak_n) * (time_s - from->time_s) /
                                      (from[1].time_s - from->time_s);
    }
    return 0;
}

double mill_cycle_nrms_percent(const struct mill_cycle *measured, const struct mill_cycle *predicted)
{
    double misses = 0;
    double squares = 0;
    for (size_t i = 0; i < measured->count; i++) {
        const struct mill_cycle_point *point = &measured->points[i];
        misses += pow(peak_at_n(predicted, point->time_s - measured->centre_s + predicted->centre_s) -
                          point->peak_n,
                      2);
        squares += point->peak_n * point->peak_n;
    }
    return 100 * sqrt(misses / squares);
}
