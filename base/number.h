/* Numbers in text, whatever the machine's locale. */
#ifndef MILL_BASE_NUMBER_H
#define MILL_BASE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/text.h"

enum { MILL_NUMBER_TEXT_MAX = 40, MILL_WHOLE_DIGITS_MAX = 19, MILL_EXACT_EXPONENT_MAX = 22 };

size_t mill_smaller(size_t first, size_t second);

extern const double mill_powers_of_ten[MILL_EXACT_EXPONENT_MAX + 1];

/* whole * 10^exponent, correctly rounded. False in the rare cases that need more than one operation. */
bool mill_number_scale(uint64_t whole, int exponent, double *value);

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

/* As printf's %.*g would, for up to 15 digits, and several times as fast. */
void mill_text_add_number(struct mill_text *text, double value, int digits);

#endif
