#include "base/parallel.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdbool.h>

#include "base/progress.h"

/* Revolutions live on the stack, and a thread's own is small where the limit is lifted, as on clusters. */
enum { THREADS_MAX = 256, STACK_BYTES = 8 << 20 };

static size_t chosen_jobs;
static _Thread_local bool is_sharing;

struct batch {
    mill_task *task;
    void *context;
    size_t count;
    atomic_size_t next;
};

void mill_jobs_set(size_t jobs)
{
    chosen_jobs = jobs;
}

/* It is 1 inside a task that shares the threads with others. */
static size_t count_jobs(void)
{
    if (is_sharing)
        return 1;
    if (chosen_jobs > 0)
        return chosen_jobs;
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (size_t)CPU_COUNT(&allowed) : 1;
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

/* False if there are none. */
static bool find_other_processors(cpu_set_t *allowed, cpu_set_t *others)
{
    int own = sched_getcpu();
    if (own < 0 || sched_getaffinity(0, sizeof *allowed, allowed) != 0)
        return false;
    *others = *allowed;
    CPU_CLR((size_t)own, others);
    return CPU_COUNT(others) > 0;
}

/* Linux often queues a new thread behind its maker, and moves it only after milliseconds, which is all that
 * many batches last. So it starts on another processor, and is then free to move. */
static bool start_thread(pthread_t *thread, void *(*run)(void *), void *argument)
{
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    cpu_set_t allowed;
    cpu_set_t others;
    bool is_sent_away = find_other_processors(&allowed, &others) &&
                        pthread_attr_setaffinity_np(&attributes, sizeof others, &others) == 0;
    bool has_started = pthread_create(thread, &attributes, run, argument) == 0;
    if (has_started && is_sent_away)
        pthread_setaffinity_np(*thread, sizeof allowed, &allowed);
    pthread_attr_destroy(&attributes);
    return has_started;
}

void mill_parallel_for(size_t count, mill_task *task, void *context)
{
    struct batch batch = { task, context, count, 0 };
    size_t jobs = count > 1 ? count_jobs() : 1;
    pthread_t helpers[THREADS_MAX];
    size_t started = 0;
    /* A thread that cannot start leaves its share to the others. */
    while (started + 1 < jobs && started + 1 < count && started < THREADS_MAX &&
           start_thread(&helpers[started], work, &batch))
        started++;
    work(&batch);
    for (size_t i = 0; i < started; i++)
        pthread_join(helpers[i], NULL);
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
    pthread_t helper;
    bool has_helper = count_jobs() > 1 && start_thread(&helper, run_single_task, &single_task);
    first(first_context);
    if (has_helper)
        pthread_join(helper, NULL);
    else
        second(second_context);
}

struct attempt {
    mill_step *step;
    void *context;
    struct mill_progress progress;
    pthread_mutex_t lock;
    size_t first_failed;
    enum mill_status status;
    struct mill_error *err;
};

static void try_one(void *argument, size_t index)
{
    struct attempt *attempt = argument;
    struct mill_error cause;
    enum mill_status status = attempt->step(attempt->context, index, &cause);
    mill_progress_add(attempt->progress, 1);
    pthread_mutex_lock(&attempt->lock);
    if (status != MILL_OK && index < attempt->first_failed) {
        attempt->first_failed = index;
        attempt->status = status;
        *attempt->err = cause;
    }
    pthread_mutex_unlock(&attempt->lock);
}

enum mill_status mill_parallel_try(const char *name, size_t count, mill_step *step, void *context,
                                   struct mill_error *err)
{
    struct attempt attempt = {
        step, context, mill_progress_start(name, count), PTHREAD_MUTEX_INITIALIZER, count, MILL_OK, err
    };
    mill_parallel_for(count, try_one, &attempt);
    mill_progress_end(attempt.progress);
    return attempt.status;
}
