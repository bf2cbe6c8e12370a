/* A thread beside the command. It shows the progress of long work, and on Ctrl-C removes what is half
 * written. */
#ifndef MILL_INTERFACES_CLI_SIGNAL_THREAD_H
#define MILL_INTERFACES_CLI_SIGNAL_THREAD_H

#include <stdbool.h>

void mill_signal_thread_start(bool shows_progress);

/* Clears the progress. After an interruption it never returns. */
void mill_signal_thread_stop(void);

#endif
