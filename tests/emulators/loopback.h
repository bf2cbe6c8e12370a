/* Sockets on 127.0.0.1 and pseudo-terminals, for emulators. They abort if the system refuses. */
#ifndef MILL_TESTS_EMULATORS_LOOPBACK_H
#define MILL_TESTS_EMULATORS_LOOPBACK_H

#include <stdbool.h>
#include <stddef.h>

/* Listens on a free port. */
int listen_on_loopback(int *port);

/* Gives the master, and the name of the other end, which is raw and stays open. */
int open_terminal(char *name, size_t size);

bool send_all(int descriptor, const void *bytes, size_t size);
bool receive_all(int descriptor, void *bytes, size_t size);

/* The thread lasts until it returns or the process ends. */
void start_thread(void *(*run)(void *), void *context);

#endif
