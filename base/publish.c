#include "base/publish.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { FOLDERS_MAX = 16, OPEN_FOLDERS_MAX = 8, SWEEPS = 5, SWEEP_PAUSE_US = 20000 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static _Thread_local int holds;
static atomic_bool is_halted;

/* Those in which temporaries were made. A command writes to a few at most. */
static char folders[FOLDERS_MAX][MILL_PATH_MAX];
static size_t folder_count;

void mill_publish_hold(void)
{
    if (holds++ > 0)
        return;
    while (is_halted)
        pause();
    pthread_mutex_lock(&lock);
}

void mill_publish_release(void)
{
    if (--holds == 0)
        pthread_mutex_unlock(&lock);
}

void mill_publish_halt(void)
{
    is_halted = true;
}

/* Machines that share a folder may have processes of the same number, so the time goes into the name too.
 * Call it with the lock held. */
static const char *own_start(void)
{
    static char start[64];
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    if (!*start)
        mill_format(start, sizeof start, ".millscope-%ld-%lx-", (long)getpid(), (unsigned long)now.tv_nsec);
    return start;
}

static void note_folder(const char *path, int length)
{
    if (folder_count == FOLDERS_MAX)
        return;
    mill_format(folders[folder_count], MILL_PATH_MAX, "%.*s.", length, path);
    size_t same = 0;
    while (strcmp(folders[same], folders[folder_count]) != 0)
        same++;
    folder_count += same == folder_count;
}

void mill_path_temporary(const char *path, char out[MILL_PATH_MAX])
{
    static unsigned serial;
    int length = (int)(mill_path_name(path) - path);

    mill_publish_hold();
    note_folder(path, length);
    mill_format(out, MILL_PATH_MAX,
                "%.*s"
                "%s%u.part",
                length, path, own_start(), serial++);
    mill_publish_release();
}

bool mill_name_is_temporary(const char *name)
{
    return strstr(name, ".millscope-") == name && mill_ends_with(name, ".part");
}

static int rename_unless_taken(const char *from, const char *to)
{
    if (renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0)
        return 0;
    if (errno != EINVAL && errno != ENOSYS)
        return -1;
    /* Some network file systems lack the flag. */
    if (!mill_file_exists(to))
        return rename(from, to);
    errno = EEXIST;
    return -1;
}

enum mill_status mill_file_publish(const char *temporary, const char *path, bool replace,
                                   struct mill_error *err)
{
    mill_publish_hold();
    int code = replace ? rename(temporary, path) : rename_unless_taken(temporary, path);
    mill_publish_release();
    if (code == 0)
        return MILL_OK;
    mill_file_explain_write(path, err);
    unlink(temporary);
    return MILL_EIO;
}

enum mill_status mill_file_write(const char *path, const struct mill_text *text, struct mill_error *err)
{
    if (text->failed)
        return MILL_FAIL_MEMORY(err);
    char temporary[MILL_PATH_MAX];
    mill_path_temporary(path, temporary);
    FILE *file = fopen(temporary, "wbxe");
    if (!file)
        return MILL_FAIL_WRITE(err, path);
    bool written = fwrite(mill_text_string(text), 1, text->length, file) == text->length;
    if (fclose(file) != 0 || !written) {
        mill_file_explain_write(path, err);
        unlink(temporary);
        return MILL_EIO;
    }
    return mill_file_publish(temporary, path, true, err);
}

/* Never follows a link. */
static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *place)
{
    (void)facts;
    (void)kind;
    (void)place;
    remove(path);
    return 0;
}

void mill_temporary_remove(const char *temporary)
{
    nftw(temporary, remove_entry, OPEN_FOLDERS_MAX, FTW_DEPTH | FTW_PHYS);
}

struct move {
    const char *from, *to;
};

static enum mill_status move_entry(void *context, const char *name, struct mill_error *err)
{
    const struct move *move = context;
    char from[MILL_PATH_MAX];
    char to[MILL_PATH_MAX];
    mill_format(from, sizeof from, "%s/%s", move->from, name);
    mill_format(to, sizeof to, "%s/%s", move->to, name);
    struct stat facts;
    if (stat(from, &facts) == 0 && S_ISDIR(facts.st_mode) && mill_file_exists(to))
        return mill_folder_publish(from, to, err);
    return mill_file_publish(from, to, true, err);
}

enum mill_status mill_folder_publish(const char *temporary, const char *folder, struct mill_error *err)
{
    struct move move = { temporary, folder };
    mill_publish_hold();
    enum mill_status status = mill_folder_each(temporary, move_entry, &move, err);
    mill_publish_release();
    return status;
}

static enum mill_status remove_if_own(void *folder, const char *name, struct mill_error *err)
{
    (void)err;
    if (strncmp(name, own_start(), strlen(own_start())) == 0) {
        char path[MILL_PATH_MAX];
        mill_format(path, sizeof path, "%s/%s", (const char *)folder, name);
        mill_temporary_remove(path);
    }
    return MILL_OK;
}

/* Another thread, or gnuplot, may be just about to make a file, so it sweeps several times. */
void mill_publish_abandon(void)
{
    const struct timespec pause = { .tv_nsec = SWEEP_PAUSE_US * 1000L };
    pthread_mutex_lock(&lock);
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        nanosleep(&pause, NULL);
        for (size_t i = 0; i < folder_count; i++) {
            struct mill_error ignored;
            mill_folder_each(folders[i], remove_if_own, folders[i], &ignored);
        }
    }
}
