/* What a cutter's lean does to its marks, its contact and its speed, after Sekine (2021). */
#ifndef MILL_ANALYZE_MODELS_FINISHING_ORIENTATION_H
#define MILL_ANALYZE_MODELS_FINISHING_ORIENTATION_H

#include "analyze/geometry/speeds.h"
#include "analyze/models/finishing/scallop.h"

/* Each is NaN if the speeds do not settle it. */
struct mill_orientation {
    double inclination_deg, feed_interval_mm, feed_mark_mm;
    double friction_distance_mm, contact_arc_mm, max_speed_m_min, mean_chip_mm;
};

struct mill_orientation mill_orientation_predict(const struct mill_posture *posture, double depth_mm,
                                                 struct mill_speeds speeds, struct mill_notes *notes);

enum { MILL_CORNER_POINTS = 181 };

/* The angle runs round the corner from the tool's end. The speed is NaN where the corner does not cut. */
struct mill_corner_point {
    double angle_deg, friction_distance_mm, speed_m_min;
};

void mill_corner_trace(const struct mill_posture *posture, double depth_mm, double rpm,
                       struct mill_corner_point edge[MILL_CORNER_POINTS]);

#endif
