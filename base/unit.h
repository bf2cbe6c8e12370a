/* Units that users write, and conversion between those of one kind. */
#ifndef MILL_BASE_UNIT_H
#define MILL_BASE_UNIT_H

#include <stdbool.h>

/* What to multiply a value in `from` by to have it in `to`. False if they are of different kinds
 * or unknown. */
bool mill_unit_factor(const char *from, const char *to, double *factor);

bool mill_unit_is_known(const char *unit);

/* Splits "Feed [in/min]" or "Fx (N)" in place into its name and its unit, which is "" if there is none. */
void mill_unit_split(char *heading, const char **name, const char **unit);

#endif
