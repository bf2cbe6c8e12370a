#include "cli/console.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "formats/text.h"

static struct {
    json_t *array;
    size_t count;
} shown;

static void say(const char *kind, const char *colour, const char *message)
{
    struct mill_text utf8 = { 0 };
    struct mill_text line = { 0 };
    mill_text_add_utf8(&utf8, message);
    mill_text_add_printable(&line, mill_text_string(&utf8));
    bool coloured = *colour && isatty(STDERR_FILENO) && !getenv("NO_COLOR");
    fprintf(stderr, "%s%s%s%s\n", coloured ? colour : "", kind, coloured ? "\033[0m" : "",
            mill_text_string(&line));
    mill_text_free(&utf8);
    mill_text_free(&line);
}

void mill_console_error(const char *message)
{
    say("millscope: error: ", "\033[1;31m", message);
}

void mill_console_line(const char *format, ...)
{
    char line[MILL_MESSAGE_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    say("", "", line);
}

void mill_console_skip_warnings(json_t *warnings)
{
    json_incref(warnings);
    json_decref(shown.array);
    shown.array = warnings;
    shown.count = json_array_size(warnings);
}

void mill_console_warnings(json_t *warnings)
{
    for (size_t i = warnings == shown.array ? shown.count : 0; i < json_array_size(warnings); i++)
        say("warning: ", "\033[1;33m", json_string_value(json_array_get(warnings, i)));
    mill_console_skip_warnings(warnings);
}
