/* How far long work has come, for another thread to show. Only the outermost piece of work counts. */
#ifndef MILL_BASE_PROGRESS_H
#define MILL_BASE_PROGRESS_H

#include <stdint.h>

#include "base/context.h"

struct mill_progress {
    struct mill_progress_meter *meter; /* NULL inside another piece of work */
};

/* `name` must be a literal. The unit of `total` is the caller's own, and it is 0 if unknown. Always call
 * mill_progress_end afterwards. */
struct mill_progress mill_progress_start(const char *name, uint64_t total);
void mill_progress_add(struct mill_progress progress, uint64_t done); /* from any thread */
void mill_progress_end(struct mill_progress progress);

struct mill_progress_state {
    const char *name; /* NULL between two pieces of work */
    double share;     /* NaN if unknown */
    double elapsed_s;
};

struct mill_progress_state mill_progress_of(struct mill_context *context);

#endif
