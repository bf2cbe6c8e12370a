#include "base/context.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "base/library_hooks.h"

/* It is well above the number of kinds that the program defines. */
enum { PARTS_MAX = 16 };

struct part {
    _Atomic(const struct mill_part_kind *) kind; /* It is set last, so that readers need no lock. */
    void *state;
};

struct mill_context {
    atomic_size_t users; /* Its owner and its threads. A thread that hangs on a disk may outlive the owner. */
    size_t jobs;
    atomic_bool is_cancelled, has_lacked_memory;
    struct mill_lock lock; /* It guards the making of parts. */
    struct part parts[PARTS_MAX];
};

static _Thread_local struct mill_context *current;

struct mill_context *mill_context_new(void)
{
    struct mill_context *context = calloc(1, sizeof *context);
    if (!context)
        return NULL;
    context->users = 1;
    mill_lock_init(&context->lock);
    return context;
}

void mill_context_free(struct mill_context *context)
{
    if (!context || --context->users > 0)
        return;
    for (size_t i = 0; i < PARTS_MAX && context->parts[i].kind; i++) {
        const struct mill_part_kind *kind = context->parts[i].kind;
        if (kind->end)
            kind->end(context->parts[i].state);
        free(context->parts[i].state);
    }
    free(context);
}

void mill_context_set_jobs(struct mill_context *context, size_t jobs)
{
    context->jobs = jobs;
}

void mill_context_cancel(struct mill_context *context)
{
    context->is_cancelled = true;
}

struct run {
    mill_procedure *procedure;
    void *argument;
    struct mill_error *err;
    enum mill_status status;
};

static void run_procedure(void *argument)
{
    struct run *run = argument;
    run->status = run->procedure(run->argument, run->err);
}

enum mill_status mill_context_run(struct mill_context *context, mill_procedure *procedure, void *argument,
                                  struct mill_error *err)
{
    struct mill_context *outer = current;
    struct run run = { procedure, argument, err, MILL_OK };
    current = context;
    context->has_lacked_memory = false;
    mill_library_hooks_install(mill_context_note_no_memory);
    if (!mill_in_c_locale(run_procedure, &run))
        mill_context_note_no_memory();
    mill_library_hooks_remove();
    /* The procedure's own message about memory may name the place too. */
    enum mill_status interruption = run.status == MILL_ENOMEM ? MILL_OK : mill_check_run(err);
    current = outer;
    return interruption == MILL_OK ? run.status : interruption;
}

struct mill_context *mill_context_current(void)
{
    return current;
}

size_t mill_context_jobs(void)
{
    if (!current)
        return 1;
    return current->jobs > 0 ? current->jobs : mill_processor_count();
}

enum mill_status mill_check_cancelled(struct mill_error *err)
{
    if (current && current->is_cancelled)
        return MILL_FAIL(err, MILL_ECANCELLED, "the work was cancelled");
    return MILL_OK;
}

enum mill_status mill_check_run(struct mill_error *err)
{
    MILL_TRY(mill_check_cancelled(err));
    return current && current->has_lacked_memory ? MILL_FAIL_MEMORY(err) : MILL_OK;
}

void mill_context_note_no_memory(void)
{
    if (current)
        current->has_lacked_memory = true;
}

/* The slot of that kind, or else the first empty one. NULL if all hold other kinds. */
static struct part *find_slot(struct mill_context *context, const struct mill_part_kind *kind)
{
    for (struct part *part = context->parts; part < context->parts + PARTS_MAX; part++) {
        const struct mill_part_kind *held = part->kind;
        if (!held || held == kind)
            return part;
    }
    return NULL;
}

static void *make_part(struct part *part, const struct mill_part_kind *kind)
{
    if (!part)
        return NULL;
    if (part->kind)
        return part->state;
    part->state = calloc(1, kind->size);
    if (!part->state)
        return NULL;
    if (kind->start)
        kind->start(part->state);
    part->kind = kind;
    return part->state;
}

void *mill_context_part(struct mill_context *context, const struct mill_part_kind *kind)
{
    if (!context)
        return NULL;
    const struct part *part = find_slot(context, kind);
    if (part && part->kind == kind)
        return part->state;
    mill_lock(&context->lock);
    void *state = make_part(find_slot(context, kind), kind);
    mill_unlock(&context->lock);
    return state;
}

struct thread_start {
    struct mill_context *context;
    void *(*run)(void *);
    void *argument;
};

static void run_thread(void *argument)
{
    const struct thread_start *start = argument;
    start->run(start->argument);
}

static void *enter_thread(void *argument)
{
    struct thread_start start = *(struct thread_start *)argument;
    free(argument);
    current = start.context;
    /* Other threads wait for this work, so it is done even with no memory for the locale. */
    if (!mill_in_c_locale(run_thread, &start)) {
        mill_context_note_no_memory();
        run_thread(&start);
    }
    current = NULL;
    mill_context_free(start.context);
    return NULL;
}

enum mill_status mill_thread_start(struct mill_thread *thread, void *(*run)(void *), void *argument,
                                   struct mill_error *err)
{
    struct thread_start *start = malloc(sizeof *start);
    if (!start)
        return MILL_FAIL(err, MILL_ENOMEM, "cannot start a thread, as memory ran out; close other programs");
    *start = (struct thread_start){ current, run, argument };
    if (current)
        current->users++;
    int code = mill_os_thread_start(thread, enter_thread, start);
    if (code == 0)
        return MILL_OK;
    mill_context_free(current);
    free(start);
    return MILL_FAIL(err, MILL_ENOMEM, "cannot start a thread: %s; close other programs", strerror(code));
}
