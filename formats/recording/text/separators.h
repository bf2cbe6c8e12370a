/* Finds the bytes that may end a cell, 64 at a time, so that reading a number need not wait for the end of
 * the one before. */
#ifndef MILL_FORMATS_RECORDING_TEXT_SEPARATORS_H
#define MILL_FORMATS_RECORDING_TEXT_SEPARATORS_H

#include <stdint.h>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum { MILL_SEPARATOR_WINDOW = 64 };

/* They are the delimiter, and all up to the quote: blanks, line ends, NUL, and what is not ASCII. The text
 * must hold one, and a window past it. */
struct mill_separators {
    const char *window;
    uint64_t left; /* a bit for each that is still to come in the window */
    char delimiter;
};

static inline struct mill_separators mill_separators_from(const char *text, char delimiter)
{
    uint64_t bits = 0;
#ifdef __SSE2__
    for (int part = 0; part < MILL_SEPARATOR_WINDOW; part += 16) {
        __m128i bytes = _mm_loadu_si128((const void *)(text + part));
        __m128i found = _mm_or_si128(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(delimiter)),
                                     _mm_cmplt_epi8(bytes, _mm_set1_epi8('"' + 1)));
        bits |= (uint64_t)_mm_movemask_epi8(found) << part;
    }
#else
    for (int i = 0; i < MILL_SEPARATOR_WINDOW; i++)
        bits |= (uint64_t)(text[i] == delimiter || (signed char)text[i] <= '"') << i;
#endif
    return (struct mill_separators){ text, bits, delimiter };
}

static inline const char *mill_separators_next(struct mill_separators *separators)
{
    while (separators->left == 0)
        *separators = mill_separators_from(separators->window + MILL_SEPARATOR_WINDOW, separators->delimiter);
    const char *next = separators->window + __builtin_ctzll(separators->left);
    separators->left &= separators->left - 1;
    return next;
}

#endif
