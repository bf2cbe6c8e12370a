/* Reduces a force recording: one pass finds the cuts, a second folds each. Memory does not grow with its
 * length. */
#ifndef MILL_ANALYZE_FORCES_FORCES_H
#define MILL_ANALYZE_FORCES_FORCES_H

#include "analyze/forces/axes.h"
#include "analyze/forces/measured_cut.h"

struct mill_forces {
    char format[16];
    bool simulated;
    bool is_all_air; /* that is why it failed */
    double rate_hz, first_time_s;
    struct mill_axes axes;
    struct mill_overview trace; /* in newtons, zero not removed, thinned for drawing */
    size_t cut_count;
    struct mill_measured_cut *cuts;
};

/* Notes about the file go to `notes`; each cut holds its own. On failure the trace may still be there,
 * to show what went wrong, so always call mill_forces_free. */
MILL_CHECKED enum mill_status mill_forces_measure(struct mill_recording *recording,
                                                  const struct mill_conditions *conditions,
                                                  struct mill_forces *forces, struct mill_notes *notes,
                                                  struct mill_error *err);

/* The cut that stands for a test. Warns if there are others. */
const struct mill_measured_cut *mill_forces_longest(const struct mill_forces *forces,
                                                    struct mill_notes *notes);

/* Adds what holds for the whole file. */
void mill_forces_put(json_t *object, const struct mill_forces *forces);
void mill_forces_free(struct mill_forces *forces);

#endif
