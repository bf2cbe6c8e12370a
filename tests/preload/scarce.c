/* Loaded into the program under test, to make allocation number FAIL_AT fail. At the end it prints how many
 * there were. */

#include <dlfcn.h>
#include <errno.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

void *plain_malloc(size_t size) __asm__("__libc_malloc");
void *plain_calloc(size_t count, size_t size) __asm__("__libc_calloc");
void *plain_realloc(void *memory, size_t size) __asm__("__libc_realloc");

static atomic_bool is_counting;
static atomic_long allocations;
static long fail_at;

static bool must_fail(void)
{
    if (!is_counting || ++allocations != fail_at)
        return false;
    errno = ENOMEM;
    return true;
}

void *malloc(size_t size)
{
    return must_fail() ? NULL : plain_malloc(size);
}

void *calloc(size_t nmemb, size_t size)
{
    return must_fail() ? NULL : plain_calloc(nmemb, size);
}

void *realloc(void *ptr, size_t size)
{
    return must_fail() ? NULL : plain_realloc(ptr, size);
}

/* The first thing that the program's own code does, after its libraries have started. */
void json_object_seed(size_t seed);
void json_object_seed(size_t seed)
{
    void (*seed_jansson)(size_t) = NULL;
    *(void **)&seed_jansson = dlsym(RTLD_NEXT, "json_object_seed");
    seed_jansson(seed);
    const char *number = getenv("FAIL_AT");
    fail_at = number ? strtol(number, NULL, 10) : 0;
    is_counting = true;
}

__attribute__((destructor)) static void print_count(void)
{
    fprintf(stderr, "allocations: %ld\n", (long)allocations);
}
