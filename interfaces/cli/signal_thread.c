#include "interfaces/cli/signal_thread.h"

#include <errno.h>
#include <math.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "base/progress.h"
#include "base/publish.h"

#define CLEAR_LINE "\r\033[K"

/* A log gets a line now and then, and a terminal one that is redrawn. */
enum { TICK_NS = 200000000, FIRST_TICK_ON_TERMINAL = 4, FIRST_TICK_IN_LOG = 10, TICKS_PER_LOG_LINE = 50 };

static const int endings[] = { SIGINT, SIGTERM, SIGHUP };

static pthread_t thread;
static sem_t alarm_bell, has_started;
static atomic_int caught;
static bool is_running, is_showing, has_drawn;

static void note_ending(int number)
{
    mill_publish_halt();
    caught = number;
    sem_post(&alarm_bell);
}

static bool show_progress(bool on_terminal)
{
    struct mill_progress_state state = mill_progress_now();
    if (!state.name)
        return false;
    char text[64];
    double left_s = ceil(state.elapsed_s * (1 / state.share - 1));
    if (state.share > 0)
        mill_format(text, sizeof text, "%.0f %%, %.0f %s left", floor(100 * state.share),
                    left_s < 120 ? left_s : left_s / 60, left_s < 120 ? "s" : "min");
    else
        mill_format(text, sizeof text, "%.0f s so far", state.elapsed_s);
    fprintf(stderr, "%s%s: %s%s", on_terminal ? CLEAR_LINE : "", state.name, text, on_terminal ? "" : "\n");
    has_drawn = on_terminal;
    return true;
}

static bool waits_a_tick(void)
{
    struct timespec until;
    clock_gettime(CLOCK_MONOTONIC, &until);
    until.tv_sec += (until.tv_nsec + TICK_NS) / 1000000000;
    until.tv_nsec = (until.tv_nsec + TICK_NS) % 1000000000;
    return sem_clockwait(&alarm_bell, CLOCK_MONOTONIC, &until) != 0;
}

static void *attend(void *unused)
{
    sem_post(&has_started);
    bool on_terminal = isatty(STDERR_FILENO);
    long due = on_terminal ? FIRST_TICK_ON_TERMINAL : FIRST_TICK_IN_LOG;
    for (long tick = 1; waits_a_tick(); tick++) {
        if (is_showing && tick >= due && show_progress(on_terminal))
            due = on_terminal ? tick : tick + TICKS_PER_LOG_LINE;
    }
    fputs(has_drawn ? CLEAR_LINE : "", stderr);
    if (caught) {
        mill_publish_abandon();
        /* So that a shell's loop ends too. */
        signal(caught, SIG_DFL);
        raise(caught);
    }
    return unused;
}

/* A signal that is ignored, as under nohup, or that the command has taken over, stays so. */
static void replace_handlers(sighandler_t old, sighandler_t new)
{
    const struct sigaction action = { .sa_handler = new, .sa_flags = SA_RESTART };
    for (size_t i = 0; i < MILL_COUNT(endings); i++) {
        struct sigaction before;
        if (sigaction(endings[i], NULL, &before) == 0 && before.sa_handler == old)
            sigaction(endings[i], &action, NULL);
    }
}

void mill_signal_thread_start(bool shows_progress)
{
    is_showing = shows_progress;
    is_running = sem_init(&alarm_bell, 0, 0) == 0 && sem_init(&has_started, 0, 0) == 0 &&
                 pthread_create(&thread, NULL, attend, NULL) == 0;
    if (!is_running)
        return;
    /* A thread that is starting may hold the sanitizers' allocator, and a child forked then would wait for it
     * for ever. */
    (void)TEMP_FAILURE_RETRY(sem_wait(&has_started));
    replace_handlers(SIG_DFL, note_ending);
}

void mill_signal_thread_stop(void)
{
    if (!is_running)
        return;
    replace_handlers(note_ending, SIG_DFL);
    sem_post(&alarm_bell);
    pthread_join(thread, NULL);
    is_running = false;
}
