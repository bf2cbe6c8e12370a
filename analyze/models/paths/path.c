#include "analyze/models/paths/path.h"

#include <gsl/gsl_interp.h>
#include <math.h>

#include "analyze/math/solve.h"

#define ANGLE_STEP (M_PI / MILL_PATH_STEPS)
enum { WALL_SCAN_STEPS = 32 };

/* The loop's angle is 0 at the entry wall and pi at the exit wall. */
static double speed_at(const struct mill_path *path, double angle)
{
    return hypot(path->half_length_mm * cos(angle) + path->drift_mm / (2 * M_PI),
                 path->half_width_mm * sin(angle));
}

/* The lengths along the loop, by Simpson's rule. */
static void measure(struct mill_path *path)
{
    for (size_t wall = 0; wall < 2; wall++) {
        double *table = path->half_mm[wall];
        for (size_t i = 0; i < MILL_PATH_STEPS; i++) {
            double angle = ((double)wall - 0.5) * M_PI + (double)i * ANGLE_STEP;
            double sum = speed_at(path, angle) + 4 * speed_at(path, angle + ANGLE_STEP / 2) +
                         speed_at(path, angle + ANGLE_STEP);
            table[i + 1] = table[i] + sum * ANGLE_STEP / 6;
        }
        path->length_mm += table[MILL_PATH_STEPS] + path->straight_mm[wall];
    }
}

enum mill_status mill_path_make(const struct mill_path_plan *plan, struct mill_path *path,
                                struct mill_error *err)
{
    double diameter_mm = plan->diameter_mm;
    double slot_mm = plan->slot_width_mm;
    double step_mm = plan->step_mm;
    if (slot_mm <= diameter_mm * (1 + MILL_LENGTH_SLACK))
        return MILL_FAIL(err, MILL_EDATA,
                         "slot_width (%g mm) is not above the diameter (%g mm), so there is no room for a "
                         "loop; correct one of them",
                         slot_mm, diameter_mm);
    if (step_mm >= diameter_mm)
        return MILL_FAIL(
            err, MILL_EDATA,
            "step (%g mm) is not under the diameter (%g mm), so material is left standing; lower it", step_mm,
            diameter_mm);
    double drift_mm = plan->is_circular ? 0 : step_mm;
    *path = (struct mill_path){
        .radius_mm = diameter_mm / 2,
        .half_width_mm = (slot_mm - diameter_mm) / 2,
        .half_length_mm = plan->aspect * (slot_mm - diameter_mm) / 2,
        .step_mm = step_mm,
        .drift_mm = drift_mm,
        .straight_mm = { plan->linear_mm + step_mm - drift_mm, plan->linear_mm },
        .side = plan->is_up_milling ? 1 : -1,
    };
    if (drift_mm >= 2 * M_PI * path->half_length_mm)
        return MILL_FAIL(
            err, MILL_EDATA,
            "step (%g mm) is so long that the path never loops back; lower it, or raise slot_width or aspect",
            step_mm);
    measure(path);
    double return_mm = plan->return_length_mm;
    double rear_mm = (path->half_mm[0][MILL_PATH_STEPS] + path->half_mm[1][MILL_PATH_STEPS]) / 2;
    path->timed_mm = isnan(return_mm) ? path->length_mm : path->length_mm - rear_mm + return_mm;
    return MILL_OK;
}

/* The angle, from the start of a half, at which its length is reached. */
static double angle_in_half(const double table[MILL_PATH_STEPS + 1], double along_mm)
{
    size_t low = gsl_interp_bsearch(table, along_mm, 0, MILL_PATH_STEPS);
    return ((double)low + (along_mm - table[low]) / (table[low + 1] - table[low])) * ANGLE_STEP;
}

struct mill_place mill_path_at(const struct mill_path *path, double along_mm)
{
    double cycles = floor(along_mm / path->length_mm);
    double entry_half_mm =
        path->half_mm[MILL_ENTRY_WALL][MILL_PATH_STEPS] + path->straight_mm[MILL_ENTRY_WALL];
    along_mm -= cycles * path->length_mm;
    enum mill_wall wall = along_mm < entry_half_mm ? MILL_ENTRY_WALL : MILL_EXIT_WALL;
    along_mm -= wall == MILL_EXIT_WALL ? entry_half_mm : 0;
    const double *table = path->half_mm[wall];
    double straight_mm = fmin(path->straight_mm[wall], fmax(0, along_mm - table[MILL_PATH_STEPS / 2]));
    double angle = ((double)wall - 0.5) * M_PI + angle_in_half(table, along_mm - straight_mm);

    double shift_mm =
        wall == MILL_ENTRY_WALL ? straight_mm : path->straight_mm[MILL_ENTRY_WALL] - straight_mm;
    double turn_rad = atan2(path->half_width_mm * sin(angle),
                            path->half_length_mm * cos(angle) + path->drift_mm / (2 * M_PI));
    turn_rad += 2 * M_PI * (round((angle - turn_rad) / (2 * M_PI)) + cycles);
    return (struct mill_place){
        .x_mm = path->half_length_mm * sin(angle) + path->drift_mm * angle / (2 * M_PI) + shift_mm +
                cycles * path->step_mm,
        .y_mm = path->side * path->half_width_mm * cos(angle),
        .heading_rad = -path->side * turn_rad,
    };
}

void mill_path_corners(const struct mill_path *path, double along_mm[4])
{
    double start_mm = 0;
    for (size_t wall = 0; wall < 2; wall++) {
        along_mm[2 * wall] = start_mm + path->half_mm[wall][MILL_PATH_STEPS / 2];
        along_mm[2 * wall + 1] = along_mm[2 * wall] + path->straight_mm[wall];
        start_mm += path->half_mm[wall][MILL_PATH_STEPS] + path->straight_mm[wall];
    }
}

struct wall_point {
    const struct mill_path *path;
    double drift_mm, x_mm;
};

/* How far out the tool reaches at the point, when it is `angle` past the wall. */
static double reach_mm(double angle, void *context)
{
    const struct wall_point *point = context;
    const struct mill_path *path = point->path;
    double away_mm = point->x_mm - path->half_length_mm * sin(angle) - point->drift_mm * angle / (2 * M_PI);
    double square = path->radius_mm * path->radius_mm - away_mm * away_mm;
    return path->half_width_mm * cos(angle) + copysign(sqrt(fabs(square)), square);
}

double mill_path_wall_mm(const struct mill_path *path, enum mill_wall wall, double x_mm)
{
    struct wall_point point = { path, wall == MILL_ENTRY_WALL ? path->drift_mm : -path->drift_mm,
                                fabs(remainder(x_mm, path->step_mm)) - path->straight_mm[wall] / 2 };
    if (point.x_mm <= 0)
        return 0;
    return path->half_width_mm + path->radius_mm -
           reach_mm(mill_maximum(reach_mm, &point, 0, M_PI / 2, WALL_SCAN_STEPS), &point);
}

double mill_path_waviness_mm(const struct mill_path *path, enum mill_wall wall, double feed_per_tooth_mm)
{
    return fmax(mill_path_wall_mm(path, wall, path->step_mm / 2),
                feed_per_tooth_mm * feed_per_tooth_mm / (8 * path->radius_mm));
}
