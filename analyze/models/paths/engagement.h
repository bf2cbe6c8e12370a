/* Which part of the tool's circle lies in material along a trochoidal cycle: what no earlier place of the
 * tool has covered. The slot is long, so every cycle is alike. */
#ifndef MILL_ANALYZE_MODELS_PATHS_ENGAGEMENT_H
#define MILL_ANALYZE_MODELS_PATHS_ENGAGEMENT_H

#include "analyze/models/paths/path.h"

enum { MILL_CONTACTS = 200 };

/* Angles run clockwise from the left of the motion, as in a straight cut. In the air, exit equals entry. */
struct mill_contact {
    double heading_rad, entry_rad, exit_rad;
};

/* Places are lengths along the path from where the cutting starts. */
struct mill_engagement {
    double start_mm; /* of the cutting, from the start of the path's cycle */
    double cutting_mm;
    double cycle_mm; /* the path's timed length */
    double air_mm;   /* any part of cutting_mm that is in the air after all */
    double heaviest_mm;
    struct mill_contact contacts[MILL_CONTACTS + 1]; /* at equal steps over cutting_mm */
};

MILL_CHECKED enum mill_status mill_engagement_trace(const struct mill_path *path,
                                                    struct mill_engagement *engagement,
                                                    struct mill_error *err);
struct mill_contact mill_engagement_at(const struct mill_engagement *engagement, double place_mm);

/* The thickest chip at a place, between the tool's circle and that of one tooth earlier. */
double mill_engagement_chip_mm(const struct mill_engagement *engagement, const struct mill_path *path,
                               double feed_per_tooth_mm, double place_mm);

#endif
