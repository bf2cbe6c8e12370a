/* Numbers in text, whatever the machine's locale. */
#ifndef MILL_FORMATS_NUMBER_H
#define MILL_FORMATS_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

enum { MILL_NUMBER_TEXT_MAX = 40 };

/* How finely a number was printed: "12.50" has 4 significant digits, and its last stands for 10^-2. */
struct mill_digits {
    int significant, last_place;
};

/* Reads the finite number at the start of `text`, correctly rounded. `mark` is the decimal mark, '.' or ',';
 * the other one, a space or an apostrophe may group the whole part in threes. Returns the first byte after
 * the number, or NULL if none starts here. `digits` may be NULL. */
const char *mill_number_scan(const char *text, char mark, double *value, struct mill_digits *digits);

/* As above, but the whole text must be the number. */
bool mill_number_parse(const char *text, char mark, double *value);

/* As above, with whichever mark it has. A lone comma is a decimal one, since instruments group
 * no thousands. */
bool mill_number_parse_either(const char *text, double *value);

/* The decimal mark that the number at the start of `text` proves: '.', ',' or 0 for none. "1,200" proves
 * none, since it reads both ways. */
char mill_number_mark(const char *text);

/* The shortest text that reads back as the same value, in single precision if `single`. */
void mill_number_exact(double value, bool single, char out[MILL_NUMBER_TEXT_MAX]);

#endif
