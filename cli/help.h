/* Help, made from the tables of commands and keys. */
#ifndef MILL_CLI_HELP_H
#define MILL_CLI_HELP_H

#include "cli/command.h"

void mill_help_add_overview(struct mill_text *out);
void mill_help_add_command(struct mill_text *out, const struct mill_command *command);

#endif
