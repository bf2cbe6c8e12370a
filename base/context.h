/* All the state of a run: its threads, its progress, its memos, and whether it is cancelled. Two contexts
 * share nothing, so two studies can run in one process.
 *
 * A front calls each procedure through mill_context_run. The context is then the current one of that thread,
 * and of every thread that the procedure starts. Code outside a run has one thread, no memo and no progress.
 */
#ifndef MILL_BASE_CONTEXT_H
#define MILL_BASE_CONTEXT_H

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"
#include "base/os/threads.h"

struct mill_context;

/* NULL if memory ran out. */
struct mill_context *mill_context_new(void);
void mill_context_free(struct mill_context *context);

/* How many threads may work at once. 0 stands for one on each processor, as in a new context. */
void mill_context_set_jobs(struct mill_context *context, size_t jobs);

/* Any thread, or a signal handler, may call it. Long work then stops soon, and no file is published. */
void mill_context_cancel(struct mill_context *context);

/* The procedure runs in the C locale, and GSL's errors come back as codes. The run fails if it was cancelled
 * or if memory ran out, even where the procedure went on, since a part of its result may then be missing. */
typedef enum mill_status mill_procedure(void *argument, struct mill_error *err);
MILL_CHECKED enum mill_status mill_context_run(struct mill_context *context, mill_procedure *procedure,
                                               void *argument, struct mill_error *err);

/* The rest is for the code inside a run. */

/* NULL outside a run. */
struct mill_context *mill_context_current(void);
size_t mill_context_jobs(void);

/* Long loops call it. It fails once the run is cancelled. */
MILL_CHECKED enum mill_status mill_check_cancelled(struct mill_error *err);

/* It also fails if memory has run out during the run. */
MILL_CHECKED enum mill_status mill_check_run(struct mill_error *err);

/* Marks the run as one in which memory ran out. */
void mill_context_note_no_memory(void);

/* State that a module keeps in each context. Define the kind as a constant, since its address names the part.
 */
struct mill_part_kind {
    size_t size;
    void (*start)(void *part); /* It gets zeroed memory. Either function may be NULL. */
    void (*end)(void *part);
};

/* Makes the part at its first use. NULL if `context` is, or if memory ran out. */
void *mill_context_part(struct mill_context *context, const struct mill_part_kind *kind);

/* Starts a thread in the current context. */
MILL_CHECKED enum mill_status mill_thread_start(struct mill_thread *thread, void *(*run)(void *),
                                                void *argument, struct mill_error *err);

#endif
