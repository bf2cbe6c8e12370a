/* Messages on standard error. */
#ifndef MILL_CLI_CONSOLE_H
#define MILL_CLI_CONSOLE_H

#include "formats/result.h"

void mill_console_error(const char *message);
void mill_console_warnings(const json_t *warnings);

#endif
