#include "formats/views/gnuplot.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define INDEX_SCRIPT "all.gp"

static int spawn_gnuplot(const char *folder, const char *script, int messages, pid_t *child)
{
    char program[] = "gnuplot";
    char no_user_settings[] = "--default-settings";
    char script_name[MILL_PATH_MAX];
    mill_format(script_name, sizeof script_name, "%s", script);
    char *const arguments[] = { program, no_user_settings, script_name, NULL };

    posix_spawn_file_actions_t actions;
    int code = posix_spawn_file_actions_init(&actions);
    if (code != 0)
        return code;
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, messages, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, messages, STDERR_FILENO);
    code = posix_spawn_file_actions_addchdir_np(&actions, folder);
    if (code == 0)
        code = posix_spawnp(child, program, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return code;
}

static enum mill_status wait_for_gnuplot(pid_t child, int messages, struct mill_error *err)
{
    struct mill_text said = { 0 };
    char block[1024];
    for (ssize_t size = read(messages, block, sizeof block); size > 0;
         size = read(messages, block, sizeof block))
        mill_text_add_bytes(&said, block, (size_t)size);
    int exit_code = 0;
    if (TEMP_FAILURE_RETRY(waitpid(child, &exit_code, 0)) < 0)
        exit_code = -1;
    if (exit_code != 0) {
        const char *text = said.bytes ? mill_trim(said.bytes) : "";
        const char *last_line = strrchr(text, '\n');
        mill_error_set(err, "gnuplot failed (%.300s); version 5.4 or later is needed",
                       last_line ? last_line + 1 : text);
    }
    mill_text_free(&said);
    return exit_code == 0 ? MILL_OK : MILL_EIO;
}

static enum mill_status run_gnuplot(const char *folder, const char *script, struct mill_error *err)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return MILL_FAIL(err, MILL_EIO, "cannot start gnuplot: %s; close other programs", strerror(errno));
    pid_t child = 0;
    int code = spawn_gnuplot(folder, script, ends[1], &child);
    close(ends[1]);
    enum mill_status status = MILL_EIO;
    if (code == 0)
        status = wait_for_gnuplot(child, ends[0], err);
    else
        mill_error_set(err, "cannot start gnuplot: %s; install it with 'apt install gnuplot-nox'",
                       strerror(code));
    close(ends[0]);
    return status;
}

static void remove_figure(const char *folder, const char *name, const char *kind)
{
    const char *const endings[] = { "gp", "dat", kind };
    for (size_t i = 0; i < MILL_COUNT(endings); i++) {
        char path[MILL_PATH_MAX];
        mill_format(path, sizeof path, "%s/%s.%s", folder, name, endings[i]);
        unlink(path);
    }
}

/* A figure of an earlier run must not pass for one of this run. Only those that its index lists are ours. */
static void remove_earlier_figures(const char *folder)
{
    char path[MILL_PATH_MAX];
    mill_format(path, sizeof path, "%s/" INDEX_SCRIPT, folder);
    FILE *index = fopen(path, "re");
    if (!index)
        return;
    char name[64];
    while (fscanf(index, " load '%63[a-z0-9-].gp'", name) == 1)
        remove_figure(folder, name, "svg");
    fclose(index);
}

enum mill_status mill_gallery_open(struct mill_gallery *gallery, const char *folder, struct mill_error *err)
{
    *gallery = (struct mill_gallery){ 0 };
    mill_format(gallery->folder, sizeof gallery->folder, "%s", folder);
    remove_earlier_figures(folder);
    return mill_folder_make(folder, err);
}

enum mill_status mill_gallery_add(struct mill_gallery *gallery, struct mill_figure *figure,
                                  struct mill_error *err)
{
    remove_figure(gallery->folder, figure->name, "svg");
    mill_text_printf(&gallery->loads, "load '%s.gp'\n", figure->name);
    return mill_figure_save(figure, gallery->folder, "svg", err);
}

enum mill_status mill_gallery_draw(const struct mill_gallery *gallery, struct mill_error *err)
{
    char path[MILL_PATH_MAX];
    mill_format(path, sizeof path, "%s/" INDEX_SCRIPT, gallery->folder);
    MILL_TRY(mill_file_write(path, &gallery->loads, err));
    return gallery->loads.length > 0 ? run_gnuplot(gallery->folder, INDEX_SCRIPT, err) : MILL_OK;
}

void mill_gallery_close(struct mill_gallery *gallery)
{
    mill_text_free(&gallery->loads);
}

static const char *kind_of(const char *path)
{
    static const char *const endings[] = { ".svg", ".png", ".pdf" };
    for (size_t i = 0; i < MILL_COUNT(endings); i++) {
        if (mill_ends_with(path, endings[i]))
            return endings[i] + 1;
    }
    return NULL;
}

enum mill_status mill_figure_check_path(const char *path, struct mill_error *err)
{
    if (kind_of(path))
        return MILL_OK;
    return MILL_FAIL(err, MILL_EUSAGE, "%s: the ending names no kind of figure; use .svg, .png or .pdf",
                     path);
}

static enum mill_status draw_in(const char *folder, struct mill_figure *figure, const char *path,
                                struct mill_error *err)
{
    char name[MILL_PATH_MAX];
    MILL_TRY(mill_figure_save(figure, folder, kind_of(path), err));
    mill_format(name, sizeof name, "%s.gp", figure->name);
    MILL_TRY(run_gnuplot(folder, name, err));
    mill_format(name, sizeof name, "%s/%s.%s", folder, figure->name, kind_of(path));
    return mill_file_publish(name, path, true, err);
}

enum mill_status mill_figure_draw(struct mill_figure *figure, const char *path, struct mill_error *err)
{
    char folder[MILL_PATH_MAX];
    mill_path_temporary(path, folder);
    enum mill_status status = mill_figure_check_path(path, err);
    if (status == MILL_OK && mkdir(folder, 0700) != 0)
        status = MILL_FAIL_WRITE(err, path);
    if (status == MILL_OK) {
        status = draw_in(folder, figure, path, err);
        remove_figure(folder, figure->name, kind_of(path));
        rmdir(folder);
    }
    mill_figure_free(figure);
    return status;
}
