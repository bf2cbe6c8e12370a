/* A thread beside the command. It shows the progress of long work, and on Ctrl-C removes what is half
 * written. */
#ifndef MILL_CLI_ATTENDANT_H
#define MILL_CLI_ATTENDANT_H

#include <stdbool.h>

void mill_attendant_start(bool shows_progress);

/* Clears the progress. After an interruption it never returns. */
void mill_attendant_stop(void);

#endif
