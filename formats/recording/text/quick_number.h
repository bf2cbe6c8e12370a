/* The usual numbers of a table, read as mill_number_scan would. It is all inline, being the innermost loop,
 * and looks at up to eight bytes past a number. */
#ifndef MILL_FORMATS_RECORDING_TEXT_QUICK_NUMBER_H
#define MILL_FORMATS_RECORDING_TEXT_QUICK_NUMBER_H

#include <endian.h>
#include <string.h>

#include "base/number.h"

#define MILL_EACH_BYTE UINT64_C(0x0101010101010101)

enum { MILL_EXPONENT_DIGITS_MAX = 4 };

static inline bool mill_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Eight bytes, with the first the lowest, in which a digit has become its value. */
static inline uint64_t mill_load_digits(const char *at)
{
    uint64_t bytes = 0;
    memcpy(&bytes, at, sizeof bytes);
    return le64toh(bytes) ^ MILL_EACH_BYTE * '0';
}

/* The top bit of the first byte that is no digit, and maybe of later ones. */
static inline uint64_t mill_find_others(uint64_t bytes)
{
    return (bytes | (bytes + MILL_EACH_BYTE * (0x80 - 10))) & MILL_EACH_BYTE * 0x80;
}

/* Neighbours join into pairs, fours and an eight. */
static inline uint32_t mill_join_digits(uint64_t bytes)
{
    bytes = (bytes * 10 + (bytes >> 8)) & UINT64_C(0x00FF00FF00FF00FF);
    bytes = (bytes * 100 + (bytes >> 16)) & UINT64_C(0x0000FFFF0000FFFF);
    return (uint32_t)(bytes * 10000 + (bytes >> 32));
}

/* Takes up to eight digits at once, since a loop over single ones guesses its end wrongly once in each
 * number. */
static inline const char *mill_add_digits(const char *at, uint64_t *whole)
{
    static const uint64_t scales[] = { 1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000 };
    for (unsigned count = 8; count == 8; at += count) {
        uint64_t bytes = mill_load_digits(at);
        uint64_t others = mill_find_others(bytes);
        count = others ? (unsigned)__builtin_ctzll(others) / 8 : 8;
        *whole = *whole * scales[count] + mill_join_digits(bytes << (32 - 4 * count) << (32 - 4 * count));
    }
    return at;
}

static inline const char *mill_add_exponent(const char *at, int *exponent)
{
    const char *first = at + 1 + (at[1] == '-' || at[1] == '+');
    const char *end = first;
    int size = 0;
    for (; mill_is_digit(*end) && end < first + MILL_EXPONENT_DIGITS_MAX; end++)
        size = 10 * size + (*end - '0');
    *exponent += at[1] == '-' ? -size : size;
    return end > first ? end : at;
}

/* NULL unless it is a number of the usual kind. `digits` may be NULL. */
__attribute__((always_inline)) static inline const char *
mill_quick_number(const char *at, char mark, double *value, struct mill_digits *digits)
{
    static const double signs[] = { 1, -1 };
    bool is_negative = *at == '-';
    const char *first = at + is_negative;
    uint64_t whole = 0;
    at = mill_add_digits(first, &whole);
    const char *point = at;
    if (*at == mark)
        at = mill_add_digits(at + 1, &whole);
    int exponent = at > point ? (int)(point + 1 - at) : 0;
    int count = (int)(point - first) - exponent;
    if (point == first)
        return NULL;
    for (const char *zero = first;
         (digits || count > MILL_WHOLE_DIGITS_MAX) && zero < at && (*zero == '0' || zero == point); zero++)
        count -= zero != point;
    if (*at == 'e' || *at == 'E')
        at = mill_add_exponent(at, &exponent);
    if (count > MILL_WHOLE_DIGITS_MAX)
        return NULL;
    if (whole <= UINT64_C(1) << 53 && exponent <= 0 && exponent >= -MILL_EXACT_EXPONENT_MAX)
        *value = (double)(int64_t)whole / mill_powers_of_ten[-exponent];
    else if (!mill_number_scale(whole, exponent, value))
        return NULL;
    *value *= signs[is_negative];
    if (digits)
        *digits = (struct mill_digits){ count, exponent };
    return at;
}

/* Whether the cell is such a number. Most have a mark within eight bytes, and then one word holds all their
 * digits. */
__attribute__((always_inline)) static inline bool mill_quick_cell(const char *at, const char *end, char mark,
                                                                  double *value, struct mill_digits *digits)
{
    static const double signs[] = { 1, -1 };
    const char *first = at + (*at == '-');
    size_t length = (size_t)(end - first);
    if (length - 1 >= 8)
        return mill_quick_number(at, mark, value, digits) == end;
    uint64_t bytes = mill_load_digits(first) << (64 - 8 * length);
    uint64_t others = mill_find_others(bytes);
    int decimals = others ? 7 - __builtin_ctzll(others) / 8 : 0;
    if (!others || (others & (others - 1)) || end[-1 - decimals] != mark || length == 1)
        return mill_quick_number(at, mark, value, digits) == end;
    uint64_t before_mark = (others >> 7) - 1;
    bytes = (bytes & before_mark) << 8 | (bytes & ~(2 * others - 1));
    *value = signs[*at == '-'] * (mill_join_digits(bytes) / mill_powers_of_ten[decimals]);
    if (digits)
        *digits = (struct mill_digits){ bytes ? 8 - __builtin_ctzll(bytes) / 8 : 0, -decimals };
    return true;
}

#endif
