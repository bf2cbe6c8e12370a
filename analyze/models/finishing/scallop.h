/* Scallop from stepover and stepover from scallop, with the ellipse approximation beside each. */
#ifndef MILL_ANALYZE_MODELS_FINISHING_SCALLOP_H
#define MILL_ANALYZE_MODELS_FINISHING_SCALLOP_H

#include "analyze/models/finishing/outline.h"
#include "base/notes.h"

/* Passes at a stepover, and the scallop that they leave. */
struct mill_passes {
    struct mill_posture posture;
    struct mill_outline outline;
    double stepover_mm, scallop_mm;
    bool is_from_stepover; /* Otherwise the stepover follows from the scallop. */
};

MILL_CHECKED enum mill_status mill_passes_at_stepover(const struct mill_posture *posture, double stepover_mm,
                                                      struct mill_passes *passes, struct mill_error *err);
MILL_CHECKED enum mill_status mill_passes_at_scallop(const struct mill_posture *posture, double scallop_mm,
                                                     struct mill_passes *passes, struct mill_error *err);

/* The height that all the passes leave, at an arc from one of their contact points. */
double mill_passes_height_mm(const struct mill_passes *passes, double across_mm);

struct mill_passes_review {
    double ellipse_mm; /* the scallop or the stepover, whichever was not given, by the approximation */
    double ellipse_error_percent;
    double gouge_mm;
};

/* It warns if the tool gouges. */
struct mill_passes_review mill_passes_review(const struct mill_passes *passes, struct mill_notes *notes);

enum { MILL_SCALLOP_POINTS = 301 };

/* Across three passes. */
struct mill_scallop_point {
    double across_mm, height_mm, ellipse_mm;
};

void mill_scallop_trace(const struct mill_passes *passes,
                        struct mill_scallop_point profile[MILL_SCALLOP_POINTS]);

#endif
