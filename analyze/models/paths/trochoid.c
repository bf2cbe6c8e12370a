#include "analyze/models/paths/trochoid.h"

#include <math.h>

#include "analyze/math/solve.h"

enum { FLOOR_SAMPLES = 4096 };

static double chip_mm(double place_mm, void *context)
{
    const struct mill_trochoidal_cut *cut = context;
    if (isnan(cut->speeds.feed_per_tooth_mm))
        return NAN;
    return mill_engagement_chip_mm(&cut->engagement, &cut->path, cut->speeds.feed_per_tooth_mm, place_mm);
}

static double engagement_deg(const struct mill_trochoidal_cut *cut, double place_mm)
{
    struct mill_contact contact = mill_engagement_at(&cut->engagement, place_mm);
    return (contact.exit_rad - contact.entry_rad) * 180 / M_PI;
}

/* A tooth's circle that reaches a line along the slot crosses it twice, and a cycle's circles stand for one
 * step. */
static void count_imprints(const struct mill_trochoidal_cut *cut, const double *y_mm, size_t count,
                           double *per_mm)
{
    const struct mill_path *path = &cut->path;
    double each = 2 * path->length_mm / FLOOR_SAMPLES / (cut->speeds.feed_per_tooth_mm * path->step_mm);
    for (size_t i = 0; i < count; i++)
        per_mm[i] = isnan(each) ? NAN : 0;
    for (int sample = 0; sample < FLOOR_SAMPLES; sample++) {
        double centre_mm = mill_path_at(path, (sample + 0.5) * path->length_mm / FLOOR_SAMPLES).y_mm;
        for (size_t i = 0; i < count; i++)
            per_mm[i] += fabs(y_mm[i] - centre_mm) < path->radius_mm ? each : 0;
    }
}

static void trace_path(const struct mill_trochoidal_cut *cut, struct mill_trochoid_curves *curves)
{
    const struct mill_path *path = &cut->path;
    for (int i = 0; i < MILL_PATH_POINTS; i++) {
        double place_mm = path->length_mm * i / (MILL_PATH_POINTS - 1);
        struct mill_place place = mill_path_at(path, cut->engagement.start_mm + place_mm);
        /* A return_length stretches or shrinks the time in the air. */
        double cutting_mm = fmin(place_mm, cut->engagement.cutting_mm);
        double air_share =
            place_mm > cutting_mm ? (place_mm - cutting_mm) / (path->length_mm - cutting_mm) : 0;
        curves->along_path[i].length_mm = place_mm;
        curves->along_path[i].time_s =
            60 * (cutting_mm + air_share * (path->timed_mm - cutting_mm)) / cut->speeds.feed_mm_min;
        curves->along_path[i].x_mm = place.x_mm;
        curves->along_path[i].y_mm = place.y_mm;
        curves->along_path[i].engagement_deg = engagement_deg(cut, place_mm);
        curves->along_path[i].chip_mm = chip_mm(place_mm, (void *)cut);
    }
}

void mill_trochoid_trace(const struct mill_trochoidal_cut *cut, struct mill_trochoid_curves *curves)
{
    const struct mill_path *path = &cut->path;
    trace_path(cut, curves);
    for (int i = 0; i < MILL_WALL_POINTS; i++) {
        double x_mm = 2 * path->step_mm * i / (MILL_WALL_POINTS - 1);
        curves->walls[i].x_mm = x_mm;
        curves->walls[i].height_mm[MILL_ENTRY_WALL] = mill_path_wall_mm(path, MILL_ENTRY_WALL, x_mm);
        curves->walls[i].height_mm[MILL_EXIT_WALL] = mill_path_wall_mm(path, MILL_EXIT_WALL, x_mm);
    }
    for (int i = 0; i < MILL_FLOOR_POINTS; i++)
        curves->floor_y_mm[i] =
            (path->half_width_mm + path->radius_mm) * (2.0 * i / (MILL_FLOOR_POINTS - 1) - 1);
    count_imprints(cut, curves->floor_y_mm, MILL_FLOOR_POINTS, curves->imprints_per_mm);
}

struct mill_trochoid mill_trochoid_predict(const struct mill_trochoidal_cut *cut)
{
    const struct mill_path *path = &cut->path;
    const struct mill_engagement *engagement = &cut->engagement;
    double s_per_mm = 60 / cut->speeds.feed_mm_min;
    double per_tooth_mm = cut->speeds.feed_per_tooth_mm;
    double cutting_mm = engagement->cutting_mm - engagement->air_mm;
    double thickest_mm = NAN;
    if (!isnan(per_tooth_mm))
        thickest_mm = mill_maximum(chip_mm, (void *)cut, 0, engagement->cutting_mm, MILL_CONTACTS);
    double step_volume_mm3 = path->step_mm * 2 * (path->half_width_mm + path->radius_mm) * cut->ap_mm;
    struct mill_trochoid trochoid = {
        .length_mm = path->length_mm,
        .cycle_s = path->timed_mm * s_per_mm,
        .cutting_s = cutting_mm * s_per_mm,
        .cooling_s = (path->timed_mm - cutting_mm) * s_per_mm,
        .mrr_mm3_s = step_volume_mm3 / (path->timed_mm * s_per_mm),
        .max_chip_mm = chip_mm(thickest_mm, (void *)cut),
        .time_to_max_chip_s = thickest_mm * s_per_mm,
        .max_engagement_deg = engagement_deg(cut, engagement->heaviest_mm),
        .waviness_mm = { mill_path_waviness_mm(path, MILL_ENTRY_WALL, per_tooth_mm),
                         mill_path_waviness_mm(path, MILL_EXIT_WALL, per_tooth_mm) },
    };
    count_imprints(cut, (const double[]){ 0 }, 1, &trochoid.middle_imprints_per_mm);
    return trochoid;
}
