#include "interfaces/cli/signal_thread.h"

#include <errno.h>
#include <math.h>
#include <stdatomic.h>
#include <stdio.h>

#include "base/os/terminal.h"
#include "base/progress.h"
#include "base/publish.h"

#define CLEAR_LINE "\r\033[K"

/* A log gets a line now and then, and a terminal one that is redrawn. */
#define TICK_S 0.2
#define START_TIMEOUT_S 60.0
enum { FIRST_TICK_ON_TERMINAL = 4, FIRST_TICK_IN_LOG = 10, TICKS_PER_LOG_LINE = 50 };

/* A signal handler has no argument, so the program keeps these for it. */
static struct mill_context *watched;
static struct mill_thread thread;
static struct mill_semaphore wake_up, has_started;
static atomic_int caught;
static bool is_running, is_showing, has_drawn;

static void note_ending(int number)
{
    mill_context_cancel(watched);
    caught = number;
    mill_semaphore_post(&wake_up);
}

static bool show_progress(bool on_terminal)
{
    struct mill_progress_state state = mill_progress_of(watched);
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

static void *watch(void *unused)
{
    mill_semaphore_post(&has_started);
    bool on_terminal = mill_messages_go_to_terminal();
    long due = on_terminal ? FIRST_TICK_ON_TERMINAL : FIRST_TICK_IN_LOG;
    for (long tick = 1; !mill_semaphore_wait(&wake_up, TICK_S); tick++) {
        if (is_showing && tick >= due && show_progress(on_terminal))
            due = on_terminal ? tick : tick + TICKS_PER_LOG_LINE;
    }
    fputs(has_drawn ? CLEAR_LINE : "", stderr);
    if (caught) {
        mill_publish_abandon(watched);
        mill_end_by_signal(caught);
    }
    return unused;
}

void mill_signal_thread_start(bool shows_progress)
{
    watched = mill_context_current();
    is_showing = shows_progress;
    is_running = mill_semaphore_init(&wake_up) && mill_semaphore_init(&has_started) &&
                 mill_os_thread_start(&thread, watch, NULL) == 0;
    if (!is_running)
        return;
    /* A thread that is starting may hold the sanitizers' allocator, and a child forked then would wait for it
     * for ever. */
    mill_semaphore_wait(&has_started, START_TIMEOUT_S);
    mill_endings_catch(note_ending);
}

void mill_signal_thread_stop(void)
{
    if (!is_running)
        return;
    mill_endings_release(note_ending);
    mill_semaphore_post(&wake_up);
    mill_thread_join(thread);
    is_running = false;
}
