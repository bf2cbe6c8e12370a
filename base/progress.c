#include "base/progress.h"

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <time.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static struct {
    const char *name;
    uint64_t total;
    atomic_uint_least64_t done;
    double start_s;
} current;

static double now_s(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

struct mill_progress mill_progress_start(const char *name, uint64_t total)
{
    pthread_mutex_lock(&lock);
    struct mill_progress progress = { .counts = !current.name };
    if (progress.counts) {
        current.name = name;
        current.total = total;
        current.done = 0;
        current.start_s = now_s();
    }
    pthread_mutex_unlock(&lock);
    return progress;
}

void mill_progress_add(struct mill_progress progress, uint64_t done)
{
    if (progress.counts)
        current.done += done;
}

void mill_progress_end(struct mill_progress progress)
{
    pthread_mutex_lock(&lock);
    current.name = progress.counts ? NULL : current.name;
    pthread_mutex_unlock(&lock);
}

struct mill_progress_state mill_progress_now(void)
{
    pthread_mutex_lock(&lock);
    uint64_t done = current.done;
    struct mill_progress_state state = { current.name,
                                         current.total > 0 ? fmin(1, (double)done / (double)current.total)
                                                           : NAN,
                                         now_s() - current.start_s };
    pthread_mutex_unlock(&lock);
    return state;
}
