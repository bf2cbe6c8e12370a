/* The marks that the kinematics of a cut leave at a place: the least roughness that it can have. */
#ifndef MILL_ANALYZE_MODELS_MARKS_H
#define MILL_ANALYZE_MODELS_MARKS_H

#include "recipes/keys/cut.h"

enum { MILL_MARK_STEPS = 512 };

struct mill_marks {
    const char *kind; /* in words; NULL if the place has no marks that a model knows */
    bool is_scallop;
    double pitch_um, height_um;           /* NaN then */
    double shape_um[MILL_MARK_STEPS + 1]; /* over one pitch */
    double fine_pitch_um, fine_radius_um; /* of feed marks that ride on the waves; the first is 0 for none */
};

/* docs/surfaces.md lists the names of places. */
MILL_CHECKED enum mill_status mill_marks_predict(const struct mill_conditions *conditions, const char *place,
                                                 struct mill_marks *marks, struct mill_error *err);

double mill_marks_height_um(const struct mill_marks *marks, double x_um);

#define MILL_FLOOR_WORDS "floor bottom base"

#endif
