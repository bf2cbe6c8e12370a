/* One cycle of a trochoidal path, and the walls that it leaves. x runs along the slot.
 *
 * A cycle starts at the rear of its loop, in the air. The tool goes to the entry wall, forward along it,
 * round the front, and back along the exit wall. */
#ifndef MILL_ANALYZE_MODELS_PATHS_PATH_H
#define MILL_ANALYZE_MODELS_PATHS_PATH_H

#include "analyze/geometry/cutter.h"
#include "base/error.h"

enum { MILL_PATH_STEPS = 256 };
enum mill_wall { MILL_ENTRY_WALL, MILL_EXIT_WALL };

struct mill_path {
    double radius_mm;                     /* of the tool */
    double half_width_mm, half_length_mm; /* of the loop */
    double step_mm;
    double drift_mm;       /* the part of the step that is spread over the loop */
    double straight_mm[2]; /* along each wall */
    double side;           /* the sign of y at the entry wall: -1 is down milling */
    double length_mm;
    double timed_mm;                        /* the length with return_length in place of the rear half */
    double half_mm[2][MILL_PATH_STEPS + 1]; /* length along each wall's half of the loop, at equal angles */
};

struct mill_place {
    double x_mm, y_mm;
    double heading_rad; /* of the motion, anticlockwise from +x; it does not wrap */
};

/* A path as a programmer gives it. */
struct mill_path_plan {
    double diameter_mm, slot_width_mm, step_mm;
    double aspect;           /* the loop's length over its width */
    double linear_mm;        /* of a straight part along each wall */
    double return_length_mm; /* NaN if the tool goes back along the loop */
    bool is_circular, is_up_milling;
};

MILL_CHECKED enum mill_status mill_path_make(const struct mill_path_plan *plan, struct mill_path *path,
                                             struct mill_error *err);

/* `along_mm` may lie in any cycle. */
struct mill_place mill_path_at(const struct mill_path *path, double along_mm);

/* Where each straight starts and ends, in order. */
void mill_path_corners(const struct mill_path *path, double along_mm[4]);

/* How far the wall stands out of its ideal line, at `x_mm` from the middle of a trough. */
double mill_path_wall_mm(const struct mill_path *path, enum mill_wall wall, double x_mm);

/* The height of the wall's waves. It is never under the feed mark, if `feed_per_tooth_mm` is not NaN. */
double mill_path_waviness_mm(const struct mill_path *path, enum mill_wall wall, double feed_per_tooth_mm);

/* A plunge leaves by a move this far back from the wall. Its cycle time takes it to rise as far above the
 * stock. */
#define MILL_PLUNGE_BACK_OFF_MM 0.5

#endif
