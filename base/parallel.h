/* Runs independent tasks on several threads. What a task does must not depend on how many there are. */
#ifndef MILL_BASE_PARALLEL_H
#define MILL_BASE_PARALLEL_H

#include <stddef.h>

#include "base/error.h"

/* Calls `task` once with each index under `count`, and returns when all have ended. */
typedef void mill_task(void *context, size_t index);
void mill_parallel_for(size_t count, mill_task *task, void *context);

/* As mill_parallel_for, with progress under `name`, for steps that can fail. All are run unless the run is
 * cancelled, and the failure with the lowest index comes back. */
typedef enum mill_status mill_step(void *context, size_t index, struct mill_error *err);
MILL_CHECKED enum mill_status mill_parallel_try(const char *name, size_t count, mill_step *step,
                                                void *context, struct mill_error *err);

/* Runs two tasks side by side. The first may share its own work among threads. */
typedef void mill_single_task(void *context);
void mill_parallel_both(mill_single_task *first, void *first_context, mill_single_task *second,
                        void *second_context);

#endif
