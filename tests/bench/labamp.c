/* Records 8 channels from the LabAmp emulator, checks every sample, and prints what that cost.
 * Usage: bench-labamp PROGRAM FILE.wav RATE_HZ SECONDS */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/clock.h"
#include "formats/recording/events.h"
#include "tests/emulators/counting.h"
#include "tests/emulators/labamp.h"

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + 1e-6 * (double)time.tv_usec;
}

int main(int argc, char **argv)
{
    if (argc != 5) {
        fputs("Usage: bench-labamp PROGRAM FILE.wav RATE_HZ SECONDS\n", stderr);
        return EXIT_FAILURE;
    }
    char address[64];
    mill_format(address, sizeof address, "labamp://127.0.0.1:%d",
                labamp_start((struct labamp_options){ .rate_hz = strtod(argv[3], NULL) }));
    double started_s = mill_clock_s();
    pid_t child = fork();
    if (child == 0) {
        execl(argv[1], argv[1], "record", address, "-o", argv[2], "--inputs", "1-8", "--reset-time", "0",
              "--duration", argv[4], NULL);
        _exit(127);
    }
    int code = 0;
    struct rusage usage;
    wait4(child, &code, 0, &usage);
    double elapsed_s = mill_clock_s() - started_s;

    struct count count;
    struct mill_error err;
    if (count_recording(argv[2], 8, counting_from_1, 0, &count, &err) != MILL_OK) {
        fprintf(stderr, "%s\n", err.message);
        return EXIT_FAILURE;
    }
    char events[MILL_PATH_MAX];
    mill_events_path(argv[2], events);
    unlink(argv[2]);
    unlink(events);
    printf("%.0f Hz x 8 in %.1f s: %" PRIu64 " frames, %" PRIu64 " lost, %" PRIu64
           " wrong; %.1f %% of one core, %.1f MiB\n",
           count.rate_hz, elapsed_s, count.frames, count.lost, count.wrong,
           100 * (seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime)) / elapsed_s,
           (double)usage.ru_maxrss / 1024);
    return code == 0 && count.lost == 0 && count.wrong == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
