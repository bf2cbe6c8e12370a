#include "formats/run/parallel.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdbool.h>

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

size_t mill_jobs(void)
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

void mill_parallel_for(size_t count, mill_task *task, void *context)
{
    struct batch batch = { task, context, count, 0 };
    size_t jobs = count > 1 ? mill_jobs() : 1;
    pthread_t helpers[THREADS_MAX];
    size_t started = 0;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    /* A thread that cannot start leaves its share to the others. */
    while (started + 1 < jobs && started + 1 < count && started < THREADS_MAX &&
           pthread_create(&helpers[started], &attributes, work, &batch) == 0)
        started++;
    pthread_attr_destroy(&attributes);
    work(&batch);
    for (size_t i = 0; i < started; i++)
        pthread_join(helpers[i], NULL);
}
