#include "base/library_hooks.h"

#include <gsl/gsl_errno.h>
#include <jansson.h>

#include "base/os/threads.h"

static struct {
    struct mill_lock lock;
    size_t runs;
    void (*note_no_memory)(void);
    gsl_error_handler_t *hosts_handler;
    json_malloc_t hosts_allocate;
    json_free_t hosts_release;
} hooks = { .lock = MILL_UNLOCKED };

static void handle_gsl_error(const char *reason, const char *file, int line, int code)
{
    (void)reason;
    (void)file;
    (void)line;
    if (code == GSL_ENOMEM)
        hooks.note_no_memory();
}

static void *allocate_json(size_t size)
{
    void *memory = hooks.hosts_allocate(size);
    if (!memory)
        hooks.note_no_memory();
    return memory;
}

void mill_library_hooks_install(void (*note_no_memory)(void))
{
    mill_lock(&hooks.lock);
    if (hooks.runs++ == 0) {
        hooks.note_no_memory = note_no_memory;
        hooks.hosts_handler = gsl_set_error_handler(handle_gsl_error);
        json_get_alloc_funcs(&hooks.hosts_allocate, &hooks.hosts_release);
        json_set_alloc_funcs(allocate_json, hooks.hosts_release);
        /* jansson seeds its hashes once, which is best done before there are threads. */
        json_object_seed(0);
    }
    mill_unlock(&hooks.lock);
}

void mill_library_hooks_remove(void)
{
    mill_lock(&hooks.lock);
    if (--hooks.runs == 0) {
        gsl_set_error_handler(hooks.hosts_handler);
        json_set_alloc_funcs(hooks.hosts_allocate, hooks.hosts_release);
    }
    mill_unlock(&hooks.lock);
}
