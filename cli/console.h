/* Messages on standard error. */
#ifndef MILL_CLI_CONSOLE_H
#define MILL_CLI_CONSOLE_H

#include "formats/result.h"

void mill_console_error(const char *message);

/* Shows those of an array that it has not shown yet, so it may be called as the array grows. */
void mill_console_warnings(json_t *warnings);

/* Counts the array's warnings so far as shown. */
void mill_console_skip_warnings(json_t *warnings);

/* A line of progress. */
MILL_PRINTF(1) void mill_console_line(const char *format, ...);

#endif
