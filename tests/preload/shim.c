/* Loaded into the program under test, to give it what a test machine lacks: a disk that stalls, and a
 * pseudo-terminal that passes for a serial port. */

#include <fcntl.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#define TERMINALS "/sys/class/tty/pts/"

/* The first write past STALL_AT bytes of a file takes STALL_MS milliseconds. */
ssize_t write(int fd, const void *buf, size_t n)
{
    static bool has_stalled;
    const char *at = getenv("STALL_AT");
    const char *milliseconds = getenv("STALL_MS");
    if (at && milliseconds && !has_stalled && lseek(fd, 0, SEEK_CUR) > strtol(at, NULL, 10)) {
        has_stalled = true;
        usleep(1000 * (useconds_t)strtoul(milliseconds, NULL, 10));
    }
    return syscall(SYS_write, fd, buf, n);
}

/* libserialport asks sysfs what a port is. Debian's build calls glibc's old name for lstat. */
int old_lstat(int version, const char *path, struct stat *facts) __asm__("__lxstat");
int old_lstat(int version, const char *path, struct stat *facts)
{
    (void)version;
    if (strncmp(path, TERMINALS, strlen(TERMINALS)) != 0)
        return fstatat(AT_FDCWD, path, facts, AT_SYMLINK_NOFOLLOW);
    *facts = (struct stat){ .st_mode = S_IFLNK };
    return 0;
}

ssize_t readlink(const char *path, char *buf, size_t len)
{
    static const char target[] = { 't', 't', 'y' };
    if (strncmp(path, TERMINALS, strlen(TERMINALS)) != 0 || len < sizeof target)
        return readlinkat(AT_FDCWD, path, buf, len);
    memcpy(buf, target, sizeof target);
    return sizeof target;
}

/* And it reads and sets modem lines, which a pseudo-terminal has none of. */
int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    int *argument = va_arg(arguments, int *);
    va_end(arguments);
    if (request == TIOCMGET)
        *argument = 0;
    if (request == TIOCMGET || request == TIOCMBIS || request == TIOCMBIC)
        return 0;
    return (int)syscall(SYS_ioctl, fd, request, argument);
}
