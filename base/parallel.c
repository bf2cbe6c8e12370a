#include "base/parallel.h"

#include <stdatomic.h>
#include <stdbool.h>

#include "base/context.h"
#include "base/os/threads.h"
#include "base/progress.h"

enum { THREADS_MAX = 256 };

static _Thread_local bool is_sharing;

struct batch {
    mill_task *task;
    void *context;
    size_t count;
    atomic_size_t next;
};

/* It is 1 inside a task that shares the threads with others. */
static size_t count_jobs(void)
{
    return is_sharing ? 1 : mill_context_jobs();
}

static void *work(void *argument)
{
    struct batch *batch = argument;
    bool was_sharing = is_sharing;
    is_sharing |= batch->count > 1;
    for (size_t index = batch->next++; index < batch->count; index = batch->next++)
        batch->task(batch->context, index);
    is_sharing = was_sharing;
    return NULL;
}

/* A thread that cannot start leaves its share to the others. */
static bool start_thread(struct mill_thread *thread, void *(*run)(void *), void *argument)
{
    struct mill_error ignored;
    return mill_thread_start(thread, run, argument, &ignored) == MILL_OK;
}

void mill_parallel_for(size_t count, mill_task *task, void *context)
{
    struct batch batch = { task, context, count, 0 };
    size_t jobs = count > 1 ? count_jobs() : 1;
    struct mill_thread helpers[THREADS_MAX];
    size_t started = 0;
    while (started + 1 < jobs && started + 1 < count && started < THREADS_MAX &&
           start_thread(&helpers[started], work, &batch))
        started++;
    work(&batch);
    for (size_t i = 0; i < started; i++)
        mill_thread_join(helpers[i]);
}

struct single_task {
    mill_single_task *run;
    void *context;
};

static void *run_single_task(void *argument)
{
    const struct single_task *single_task = argument;
    is_sharing = true;
    single_task->run(single_task->context);
    return NULL;
}

void mill_parallel_both(mill_single_task *first, void *first_context, mill_single_task *second,
                        void *second_context)
{
    struct single_task single_task = { second, second_context };
    struct mill_thread helper;
    bool has_helper = count_jobs() > 1 && start_thread(&helper, run_single_task, &single_task);
    first(first_context);
    if (has_helper)
        mill_thread_join(helper);
    else
        second(second_context);
}

struct attempt {
    mill_step *step;
    void *context;
    struct mill_progress progress;
    struct mill_lock lock;
    size_t first_failed;
    enum mill_status status;
    struct mill_error *err;
};

static void try_one(void *argument, size_t index)
{
    struct attempt *attempt = argument;
    struct mill_error cause;
    enum mill_status status = mill_check_cancelled(&cause);
    if (status == MILL_OK)
        status = attempt->step(attempt->context, index, &cause);
    mill_progress_add(attempt->progress, 1);
    mill_lock(&attempt->lock);
    if (status != MILL_OK && index < attempt->first_failed) {
        attempt->first_failed = index;
        attempt->status = status;
        *attempt->err = cause;
    }
    mill_unlock(&attempt->lock);
}

enum mill_status mill_parallel_try(const char *name, size_t count, mill_step *step, void *context,
                                   struct mill_error *err)
{
    struct attempt attempt = { step,    context, mill_progress_start(name, count), MILL_UNLOCKED, count,
                               MILL_OK, err };
    mill_parallel_for(count, try_one, &attempt);
    mill_progress_end(attempt.progress);
    return attempt.status;
}
