/* Text from any file, as valid UTF-8. Text that is not valid already is taken to be Windows-1252.
 * Nothing here allocates, so a name or a cell is never lost for want of memory. */
#ifndef MILL_BASE_UTF8_H
#define MILL_BASE_UTF8_H

#include <stdbool.h>
#include <stddef.h>

/* The most bytes that one byte of Windows-1252 becomes. */
enum { MILL_UTF8_GROWTH = 3 };

bool mill_utf8_is_continuation(char byte);
bool mill_utf8_is_valid(const char *string);

/* Writes one byte of Windows-1252 as UTF-8, with no terminator, and gives its length. */
size_t mill_utf8_from_windows(char byte, char out[MILL_UTF8_GROWTH]);

/* What does not fit is cut off between characters. */
void mill_utf8_copy(char *out, size_t size, const char *string);

#endif
