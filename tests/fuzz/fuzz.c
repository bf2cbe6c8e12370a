/* The entry of libFuzzer. MILLSCOPE_FUZZ names the target; without it, the targets are listed. */
#include <gsl/gsl_errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/files.h"
#include "tests/fuzz/targets.h"

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static const struct fuzz_target *target;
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

    gsl_set_error_handler_off();
    json_object_seed(1);
    mill_format(folder, sizeof folder, "%s/millscope-fuzz-XXXXXX",
                getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
    if (!mkdtemp(folder))
        abort();
    mill_format(path, sizeof path, "%s/%s", folder, target->file_name);
    return atexit(remove_folder);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    FILE *file = fopen(path, "wbe");
    if (!file || fwrite(bytes, 1, size, file) != size || fclose(file) != 0)
        abort();
    struct mill_notes notes = { 0 };
    target->run(&(struct fuzz_input){ path, bytes, size, target->formats, &notes });
    mill_notes_free(&notes);
    return 0;
}
