/* Runs independent tasks on several threads. What a task does must not depend on how many there are. */
#ifndef MILL_FORMATS_RUN_PARALLEL_H
#define MILL_FORMATS_RUN_PARALLEL_H

#include <stddef.h>

/* 0 stands for the processors that this process may use, as at the start. */
void mill_jobs_set(size_t jobs);

/* It is 1 inside a task that shares the threads with others. */
size_t mill_jobs(void);

/* Calls `task` once with each index under `count`, and returns when all have ended. */
typedef void mill_task(void *context, size_t index);
void mill_parallel_for(size_t count, mill_task *task, void *context);

#endif
