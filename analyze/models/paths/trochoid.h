/* What a trochoidal path does, apart from its forces. */
#ifndef MILL_ANALYZE_MODELS_PATHS_TROCHOID_H
#define MILL_ANALYZE_MODELS_PATHS_TROCHOID_H

#include "analyze/geometry/speeds.h"
#include "analyze/models/paths/engagement.h"

struct mill_trochoidal_cut {
    struct mill_path path;
    struct mill_engagement engagement;
    struct mill_speeds speeds;
    double ap_mm; /* NaN if unknown */
};

/* Each is NaN if the cut does not settle it. */
struct mill_trochoid {
    double length_mm, cycle_s, cutting_s, cooling_s, mrr_mm3_s;
    double max_chip_mm, time_to_max_chip_s, max_engagement_deg;
    double waviness_mm[2]; /* by enum mill_wall */
    double middle_imprints_per_mm;
};

struct mill_trochoid mill_trochoid_predict(const struct mill_trochoidal_cut *cut);

enum { MILL_PATH_POINTS = 401, MILL_WALL_POINTS = 201, MILL_FLOOR_POINTS = 201 };

struct mill_trochoid_curves {
    struct {
        double length_mm, time_s, x_mm, y_mm, engagement_deg, chip_mm;
    } along_path[MILL_PATH_POINTS]; /* from the start of the cutting */
    struct {
        double x_mm, height_mm[2];
    } walls[MILL_WALL_POINTS];
    double floor_y_mm[MILL_FLOOR_POINTS], imprints_per_mm[MILL_FLOOR_POINTS];
};

void mill_trochoid_trace(const struct mill_trochoidal_cut *cut, struct mill_trochoid_curves *curves);

#endif
