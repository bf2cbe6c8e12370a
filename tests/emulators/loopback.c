#include "tests/emulators/loopback.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

int listen_on_loopback(int *port)
{
    struct sockaddr_in address = { .sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK) };
    socklen_t size = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (bind(listener, (struct sockaddr *)&address, size) != 0 || listen(listener, 8) != 0 ||
        getsockname(listener, (struct sockaddr *)&address, &size) != 0)
        abort();
    *port = ntohs(address.sin_port);
    return listener;
}

int open_terminal(char *name, size_t size)
{
    int master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
    if (master < 0 || grantpt(master) != 0 || unlockpt(master) != 0 || ptsname_r(master, name, size) != 0)
        abort();
    int other = open(name, O_RDWR | O_NOCTTY | O_CLOEXEC);
    struct termios settings;
    tcgetattr(other, &settings);
    cfmakeraw(&settings);
    tcsetattr(other, TCSANOW, &settings);
    return master;
}

bool send_all(int descriptor, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t sent = write(descriptor, (const char *)bytes + done, size - done);
        if (sent <= 0)
            return false;
        done += (size_t)sent;
    }
    return true;
}

bool receive_all(int descriptor, void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t received = read(descriptor, (char *)bytes + done, size - done);
        if (received <= 0)
            return false;
        done += (size_t)received;
    }
    return true;
}

void start_thread(void *(*run)(void *), void *context)
{
    pthread_t thread;
    signal(SIGPIPE, SIG_IGN);
    if (pthread_create(&thread, NULL, run, context) != 0)
        abort();
    pthread_detach(thread);
}
