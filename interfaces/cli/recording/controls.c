#include "interfaces/cli/recording/controls.h"

#include <ctype.h>
#include <stdatomic.h>
#include <string.h>

#include "base/os/streams.h"
#include "base/os/terminal.h"

enum { WAIT_MS = 100, END_OF_TEXT = 4 };

static atomic_int signalled;
static struct mill_terminal_settings settings_before;
static bool has_keys;

static void note_signal(int number)
{
    signalled = number;
}

void mill_controls_take(void)
{
    mill_endings_take_over(note_signal);
    has_keys = mill_terminal_take_keys(&settings_before);
}

void mill_controls_release(void)
{
    if (has_keys)
        mill_terminal_restore(&settings_before);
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
    size_t count = 0;
    if (!has_keys || mill_stream_read(MILL_STANDARD_INPUT, &key, 1, wait_ms, &count) == MILL_NOT_YET)
        return MILL_NO_KEY;
    if (count == 0) {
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
        mill_terminal_forget_keys();
}
