/* Threads, locks and the locale of a thread. */
#ifndef MILL_BASE_OS_THREADS_H
#define MILL_BASE_OS_THREADS_H

#include <pthread.h>
#include <semaphore.h>
#include <stdbool.h>
#include <stddef.h>

struct mill_lock {
    pthread_mutex_t mutex;
};

#define MILL_UNLOCKED                                                                                        \
    {                                                                                                        \
        PTHREAD_MUTEX_INITIALIZER                                                                            \
    }

void mill_lock_init(struct mill_lock *lock);
void mill_lock(struct mill_lock *lock);
void mill_unlock(struct mill_lock *lock);

struct mill_thread {
    pthread_t id;
};

/* The thread takes no signals, so that they reach the thread that handles them. Returns 0 or an errno. */
int mill_os_thread_start(struct mill_thread *thread, void *(*run)(void *), void *argument);
void mill_thread_join(struct mill_thread thread);
void mill_thread_detach(struct mill_thread thread);

/* The processors that this process may use. */
size_t mill_processor_count(void);

/* Calls `run` with this thread in the C locale, whatever the process has chosen. False if it could not. */
bool mill_in_c_locale(void (*run)(void *), void *argument);

/* A semaphore. A signal handler may post to it. */
struct mill_semaphore {
    sem_t count;
};

bool mill_semaphore_init(struct mill_semaphore *semaphore);
void mill_semaphore_post(struct mill_semaphore *semaphore);

/* False if the time ran out first. */
bool mill_semaphore_wait(struct mill_semaphore *semaphore, double timeout_s);

#endif
