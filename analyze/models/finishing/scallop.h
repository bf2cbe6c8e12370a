/* Scallop from stepover and stepover from scallop, with the ellipse approximation beside each. */
#ifndef MILL_ANALYZE_MODELS_FINISHING_SCALLOP_H
#define MILL_ANALYZE_MODELS_FINISHING_SCALLOP_H

#include "analyze/models/finishing/outline.h"

/* Passes at a stepover, and the scallop that they leave. */
struct mill_passes {
    struct mill_posture posture;
    struct mill_outline outline;
    double stepover_mm, scallop_mm;
};

/* Works from the key `given`, stepover or scallop; with MILL_KEY_NONE, from whichever the conditions have. */
MILL_CHECKED enum mill_status mill_passes_from_conditions(const struct mill_conditions *conditions,
                                                          enum mill_key_id given, struct mill_passes *passes,
                                                          struct mill_error *err);

/* The height that all the passes leave, at an arc from one of their contact points. */
double mill_passes_height_mm(const struct mill_passes *passes, double across_mm);

/* `with_curves` adds `profile`, an object of arrays, to `out`. */
MILL_CHECKED enum mill_status mill_scallop_predict(const struct mill_conditions *conditions, bool with_curves,
                                                   json_t *out, struct mill_notes *notes,
                                                   struct mill_error *err);
MILL_CHECKED enum mill_status mill_stepover_predict(const struct mill_conditions *conditions,
                                                    bool with_curves, json_t *out, struct mill_notes *notes,
                                                    struct mill_error *err);

#endif
