#include "analyze/models/paths/trochoid.h"

#include <math.h>

#include "analyze/math/solve.h"

enum { CYCLE_POINTS = 400, WALL_POINTS = 200, FLOOR_POINTS = 200, FLOOR_SAMPLES = 4096 };

struct trochoid {
    struct mill_path path;
    struct mill_engagement engagement;
    struct mill_speeds speeds;
};

static double chip_mm(double place_mm, void *context)
{
    const struct trochoid *trochoid = context;
    if (isnan(trochoid->speeds.feed_per_tooth_mm))
        return NAN;
    return mill_engagement_chip_mm(&trochoid->engagement, &trochoid->path, trochoid->speeds.feed_per_tooth_mm,
                                   place_mm);
}

static double engagement_deg(const struct trochoid *trochoid, double place_mm)
{
    struct mill_contact contact = mill_engagement_at(&trochoid->engagement, place_mm);
    return (contact.exit_rad - contact.entry_rad) * 180 / M_PI;
}

/* A tooth's circle that reaches a line along the slot crosses it twice, and a cycle's circles stand for one
 * step. */
static void count_imprints(const struct trochoid *trochoid, const double *y_mm, size_t count, double *per_mm)
{
    const struct mill_path *path = &trochoid->path;
    double each = 2 * path->length_mm / FLOOR_SAMPLES / (trochoid->speeds.feed_per_tooth_mm * path->step_mm);
    for (size_t i = 0; i < count; i++)
        per_mm[i] = isnan(each) ? NAN : 0;
    for (int sample = 0; sample < FLOOR_SAMPLES; sample++) {
        double centre_mm = mill_path_at(path, (sample + 0.5) * path->length_mm / FLOOR_SAMPLES).y_mm;
        for (size_t i = 0; i < count; i++)
            per_mm[i] += fabs(y_mm[i] - centre_mm) < path->radius_mm ? each : 0;
    }
}

static void put_along_path(json_t *curves, struct trochoid *trochoid)
{
    for (int i = 0; i <= CYCLE_POINTS; i++) {
        double place_mm = trochoid->path.length_mm * i / CYCLE_POINTS;
        struct mill_place place = mill_path_at(&trochoid->path, trochoid->engagement.start_mm + place_mm);
        /* A return_length stretches or shrinks the time in the air. */
        double cutting_mm = fmin(place_mm, trochoid->engagement.cutting_mm);
        double air_share =
            place_mm > cutting_mm ? (place_mm - cutting_mm) / (trochoid->path.length_mm - cutting_mm) : 0;
        mill_append_number(curves, "length_mm", place_mm);
        mill_append_number(curves, "time_s",
                           60 * (cutting_mm + air_share * (trochoid->path.timed_mm - cutting_mm)) /
                               trochoid->speeds.feed_mm_min);
        mill_append_number(curves, "x_mm", place.x_mm);
        mill_append_number(curves, "y_mm", place.y_mm);
        mill_append_number(curves, "engagement_deg", engagement_deg(trochoid, place_mm));
        mill_append_number(curves, "chip_mm", chip_mm(place_mm, trochoid));
    }
}

static void put_curves(json_t *out, struct trochoid *trochoid)
{
    const struct mill_path *path = &trochoid->path;
    put_along_path(mill_put_object(out, "along_path"), trochoid);
    json_t *walls = mill_put_object(out, "walls");
    for (int i = 0; i <= WALL_POINTS; i++) {
        double x_mm = 2 * path->step_mm * i / WALL_POINTS;
        mill_append_number(walls, "x_mm", x_mm);
        mill_append_number(walls, "entry_um", 1000 * mill_path_wall_mm(path, MILL_ENTRY_WALL, x_mm));
        mill_append_number(walls, "exit_um", 1000 * mill_path_wall_mm(path, MILL_EXIT_WALL, x_mm));
    }
    double y_mm[FLOOR_POINTS + 1];
    double per_mm[FLOOR_POINTS + 1];
    for (int i = 0; i <= FLOOR_POINTS; i++)
        y_mm[i] = (path->half_width_mm + path->radius_mm) * (2.0 * i / FLOOR_POINTS - 1);
    count_imprints(trochoid, y_mm, MILL_COUNT(y_mm), per_mm);
    json_t *slot_floor = mill_put_object(out, "floor");
    mill_put(slot_floor, "y_mm", mill_json_numbers(y_mm, MILL_COUNT(y_mm)));
    mill_put(slot_floor, "imprints_per_mm", mill_json_numbers(per_mm, MILL_COUNT(per_mm)));
}

enum mill_status mill_trochoid_predict(const struct mill_conditions *conditions, bool with_curves,
                                       json_t *out, struct mill_notes *notes, struct mill_error *err)
{
    struct trochoid trochoid;
    const struct mill_path *path = &trochoid.path;
    const struct mill_engagement *engagement = &trochoid.engagement;
    MILL_TRY(mill_path_from_conditions(conditions, &trochoid.path, err));
    MILL_TRY(mill_speeds_from_conditions(conditions, NAN, &trochoid.speeds, err));
    MILL_TRY(mill_engagement_trace(path, &trochoid.engagement, err));
    double s_per_mm = 60 / trochoid.speeds.feed_mm_min;
    double per_tooth_mm = trochoid.speeds.feed_per_tooth_mm;
    if (isnan(s_per_mm * per_tooth_mm) || !mill_has(conditions, MILL_KEY_AP))
        mill_note(notes, MILL_NOTE_RESULTS_UNKNOWN,
                  "some results are unknown; for all of them give ap, flutes, rpm and a feed");
    if (mill_number_of(conditions, MILL_KEY_RUNOUT) > 0)
        mill_note(notes, MILL_NOTE_RUNOUT_NOT_MODELLED,
                  "chip and waviness are for a tool with no runout; 'report' gives the marks with it");
    double cutting_mm = engagement->cutting_mm - engagement->air_mm;
    double thickest_mm = isnan(per_tooth_mm)
                             ? NAN
                             : mill_maximum(chip_mm, &trochoid, 0, engagement->cutting_mm, MILL_CONTACTS);
    double step_volume_mm3 =
        path->step_mm * 2 * (path->half_width_mm + path->radius_mm) * mill_number_of(conditions, MILL_KEY_AP);
    double middle_per_mm = 0;
    count_imprints(&trochoid, (const double[]){ 0 }, 1, &middle_per_mm);

    mill_put_number(out, "length_mm", path->length_mm);
    mill_put_number(out, "cycle_s", path->timed_mm * s_per_mm);
    mill_put_number(out, "cutting_s", cutting_mm * s_per_mm);
    mill_put_number(out, "cooling_s", (path->timed_mm - cutting_mm) * s_per_mm);
    mill_put_number(out, "mrr_mm3_s", step_volume_mm3 / (path->timed_mm * s_per_mm));
    mill_put_number(out, "max_chip_mm", chip_mm(thickest_mm, &trochoid));
    mill_put_number(out, "time_to_max_chip_s", thickest_mm * s_per_mm);
    mill_put_number(out, "max_engagement_deg", engagement_deg(&trochoid, engagement->heaviest_mm));
    mill_put_number(out, "waviness_entry_um",
                    1000 * mill_path_waviness_mm(path, MILL_ENTRY_WALL, per_tooth_mm));
    mill_put_number(out, "waviness_exit_um",
                    1000 * mill_path_waviness_mm(path, MILL_EXIT_WALL, per_tooth_mm));
    mill_put_number(out, "middle_imprints_per_mm", middle_per_mm);
    if (with_curves)
        put_curves(out, &trochoid);
    return MILL_OK;
}
