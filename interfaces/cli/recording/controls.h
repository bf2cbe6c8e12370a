/* The signals and keys that stop a recording or answer a question. */
#ifndef MILL_INTERFACES_CLI_RECORDING_CONTROLS_H
#define MILL_INTERFACES_CLI_RECORDING_CONTROLS_H

#include <stdbool.h>

enum { MILL_NO_KEY = -1 };

/* Keys are read singly, and only if standard input is a terminal with this program in front. */
void mill_controls_take(void);
void mill_controls_release(void);
bool mill_controls_have_keys(void);

/* Whether a signal has asked the program to end. */
bool mill_controls_signalled(void);

/* A key that was pressed, in lower case, waiting up to `wait_ms`. Enter is '\n'. */
int mill_controls_key(int wait_ms);

/* Drops what was typed so far, so that it answers no question that comes later. */
void mill_controls_forget_keys(void);

/* Waits for one of `choices`. A signal or a lost terminal gives MILL_NO_KEY. */
int mill_controls_choose(const char *choices);

#endif
