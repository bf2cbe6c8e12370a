#include "cli/console.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "formats/text.h"

static void say(const char *kind, const char *colour, const char *message)
{
    struct mill_text utf8 = { 0 };
    struct mill_text line = { 0 };
    mill_text_add_utf8(&utf8, message);
    mill_text_add_printable(&line, mill_text_string(&utf8));
    bool coloured = isatty(STDERR_FILENO) && !getenv("NO_COLOR");
    fprintf(stderr, "%s%s:%s %s\n", coloured ? colour : "", kind, coloured ? "\033[0m" : "",
            mill_text_string(&line));
    mill_text_free(&utf8);
    mill_text_free(&line);
}

void mill_console_error(const char *message)
{
    say("millscope: error", "\033[1;31m", message);
}

void mill_console_warnings(const json_t *warnings)
{
    for (size_t i = 0; i < json_array_size(warnings); i++)
        say("warning", "\033[1;33m", json_string_value(json_array_get(warnings, i)));
}
