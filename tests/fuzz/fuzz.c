/* The entry of libFuzzer. MILLSCOPE_FUZZ names the target; without it, the targets are listed. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/context.h"
#include "base/files.h"
#include "tests/fuzz/targets.h"

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static const struct fuzz_target *target;
static struct mill_context *context;
static char folder[MILL_PATH_MAX];
static char path[MILL_PATH_MAX];

static void remove_folder(void)
{
    unlink(path);
    rmdir(folder);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): libFuzzer sets the signature. */
int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    (void)argc;
    (void)argv;
    const char *name = getenv("MILLSCOPE_FUZZ");
    for (target = fuzz_targets; target->name && !(name && strcmp(name, target->name) == 0); target++) {
        if (!name)
            puts(target->name);
    }
    if (!target->name)
        exit(name ? EXIT_FAILURE : EXIT_SUCCESS);

    context = mill_context_new();
    json_object_seed(1);
    mill_format(folder, sizeof folder, "%s/millscope-fuzz-XXXXXX",
                getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
    if (!context || !mkdtemp(folder))
        abort();
    mill_format(path, sizeof path, "%s/%s", folder, target->file_name);
    return atexit(remove_folder);
}

static enum mill_status run_target(void *input, struct mill_error *err)
{
    (void)err;
    target->run(input);
    return MILL_OK;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    FILE *file = fopen(path, "wbe");
    if (!file || fwrite(bytes, 1, size, file) != size || fclose(file) != 0)
        abort();
    struct mill_notes notes = { 0 };
    struct fuzz_input input = { path, bytes, size, target->formats, &notes };
    struct mill_error err;
    if (mill_context_run(context, run_target, &input, &err) != MILL_OK)
        abort();
    mill_notes_free(&notes);
    return 0;
}
