#include "interfaces/cli/recording/controls.h"

#include <ctype.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "base/error.h"

enum { WAIT_MS = 100, END_OF_TEXT = 4 };

static volatile sig_atomic_t signalled;
static struct termios settings_before;
static bool has_keys;

static void note_signal(int number)
{
    signalled = number;
}

void mill_controls_take(void)
{
    static const int stopping[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT };
    const struct sigaction action = { .sa_handler = note_signal, .sa_flags = SA_RESTART };
    for (size_t i = 0; i < MILL_COUNT(stopping); i++) {
        /* Under nohup the recording is meant to outlive the terminal. */
        struct sigaction before = { 0 };
        sigaction(stopping[i], NULL, &before);
        if (stopping[i] != SIGHUP || before.sa_handler != SIG_IGN)
            sigaction(stopping[i], &action, NULL);
    }
    /* Ctrl-Z would lose samples, and a closed pipe or socket must come back as an error. */
    signal(SIGTSTP, SIG_IGN);
    signal(SIGTTOU, SIG_IGN);
    signal(SIGPIPE, SIG_IGN);
    has_keys = tcgetpgrp(STDIN_FILENO) == getpgrp() && tcgetattr(STDIN_FILENO, &settings_before) == 0;
    if (!has_keys)
        return;
    struct termios single = settings_before;
    single.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
    single.c_cc[VMIN] = 1;
    single.c_cc[VTIME] = 0;
    tcsetattr(STDIN_FILENO, TCSAFLUSH, &single);
}

void mill_controls_release(void)
{
    if (has_keys)
        tcsetattr(STDIN_FILENO, TCSAFLUSH, &settings_before);
    has_keys = false;
}

bool mill_controls_have_keys(void)
{
    return has_keys;
}

bool mill_controls_signalled(void)
{
    return signalled != 0;
}

int mill_controls_key(int wait_ms)
{
    unsigned char key = 0;
    if (!has_keys || poll(&(struct pollfd){ .fd = STDIN_FILENO, .events = POLLIN }, 1, wait_ms) <= 0)
        return MILL_NO_KEY;
    if (read(STDIN_FILENO, &key, 1) != 1) {
        has_keys = false;
        return MILL_NO_KEY;
    }
    if (key == END_OF_TEXT)
        return 'q';
    return key == '\r' ? '\n' : tolower(key);
}

int mill_controls_choose(const char *choices)
{
    while (has_keys && !signalled) {
        int key = mill_controls_key(WAIT_MS);
        if (key > 0 && strchr(choices, key))
            return key;
    }
    return MILL_NO_KEY;
}

void mill_controls_forget_keys(void)
{
    if (has_keys)
        tcflush(STDIN_FILENO, TCIFLUSH);
}
