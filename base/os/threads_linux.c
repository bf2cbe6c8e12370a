#include "base/os/threads.h"

#include <errno.h>
#include <locale.h>
#include <math.h>
#include <sched.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

/* The default follows the limit of the main stack, and is small where that limit is lifted, as on clusters.
 */
enum { STACK_BYTES = 8 << 20 };

void mill_lock_init(struct mill_lock *lock)
{
    pthread_mutex_init(&lock->mutex, NULL);
}

void mill_lock(struct mill_lock *lock)
{
    pthread_mutex_lock(&lock->mutex);
}

void mill_unlock(struct mill_lock *lock)
{
    pthread_mutex_unlock(&lock->mutex);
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

/* A new thread inherits the mask. The signals of its own faults must still reach it. */
static sigset_t block_signals(void)
{
    sigset_t blocked;
    sigset_t before;
    sigfillset(&blocked);
    sigdelset(&blocked, SIGSEGV);
    sigdelset(&blocked, SIGBUS);
    sigdelset(&blocked, SIGFPE);
    sigdelset(&blocked, SIGILL);
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    return before;
}

/* Linux often queues a new thread behind its maker, and moves it only after milliseconds, which is all that
 * many batches last. So it starts on another processor, and is then free to move. */
int mill_os_thread_start(struct mill_thread *thread, void *(*run)(void *), void *argument)
{
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    cpu_set_t allowed;
    cpu_set_t others;
    bool is_sent_away = find_other_processors(&allowed, &others) &&
                        pthread_attr_setaffinity_np(&attributes, sizeof others, &others) == 0;
    sigset_t before = block_signals();
    int code = pthread_create(&thread->id, &attributes, run, argument);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (code == 0 && is_sent_away)
        pthread_setaffinity_np(thread->id, sizeof allowed, &allowed);
    pthread_attr_destroy(&attributes);
    return code;
}

void mill_thread_join(struct mill_thread thread)
{
    pthread_join(thread.id, NULL);
}

void mill_thread_detach(struct mill_thread thread)
{
    pthread_detach(thread.id);
}

size_t mill_processor_count(void)
{
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (size_t)CPU_COUNT(&allowed) : 1;
}

bool mill_in_c_locale(void (*run)(void *), void *argument)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return false;
    locale_t before = uselocale(plain);
    run(argument);
    uselocale(before);
    freelocale(plain);
    return true;
}

bool mill_semaphore_init(struct mill_semaphore *semaphore)
{
    return sem_init(&semaphore->count, 0, 0) == 0;
}

void mill_semaphore_post(struct mill_semaphore *semaphore)
{
    sem_post(&semaphore->count);
}

bool mill_semaphore_wait(struct mill_semaphore *semaphore, double timeout_s)
{
    struct timespec until;
    clock_gettime(CLOCK_MONOTONIC, &until);
    double end_s = 1e-9 * (double)until.tv_nsec + timeout_s;
    until.tv_sec += (time_t)end_s;
    until.tv_nsec = (long)(1e9 * (end_s - floor(end_s)));
    return TEMP_FAILURE_RETRY(sem_clockwait(&semaphore->count, CLOCK_MONOTONIC, &until)) == 0;
}
