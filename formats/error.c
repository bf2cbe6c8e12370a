#include "formats/error.h"

#include <stdarg.h>
#include <stdio.h>

void mill_error_set(struct mill_error *err, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(err->message, sizeof err->message, format, arguments);
    va_end(arguments);
}

void mill_error_prefix(struct mill_error *err, const char *format, ...)
{
    struct mill_error cause = *err;
    char place[MILL_MESSAGE_MAX / 2];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(place, sizeof place, format, arguments);
    va_end(arguments);
    mill_error_set(err, "%s: %s", place, cause.message);
}
