#include "formats/text.h"

#include <ctype.h>
#include <iconv.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "formats/number.h"

enum { NAME_LETTERS_MAX = 48 };

static bool reserve(struct mill_text *text, size_t more)
{
    if (text->failed)
        return false;
    if (text->bytes && text->length + more < text->capacity)
        return true;
    size_t capacity = 2 * (text->length + more) + 64;
    char *bytes = realloc(text->bytes, capacity);
    if (!bytes) {
        text->failed = true;
        return false;
    }
    text->bytes = bytes;
    text->capacity = capacity;
    return true;
}

void mill_text_add_bytes(struct mill_text *text, const char *bytes, size_t length)
{
    if (!reserve(text, length))
        return;
    if (length > 0)
        memcpy(text->bytes + text->length, bytes, length);
    text->length += length;
    text->bytes[text->length] = '\0';
}

void mill_text_add(struct mill_text *text, const char *string)
{
    mill_text_add_bytes(text, string, strlen(string));
}

void mill_text_printf(struct mill_text *text, const char *format, ...)
{
    char *piece = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&piece, format, arguments);
    va_end(arguments);
    if (length < 0) {
        text->failed = true;
        return;
    }
    mill_text_add_bytes(text, piece, (size_t)length);
    free(piece);
}

static bool is_continuation(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

/* Bytes in the UTF-8 character that starts here, or 0 if none does. */
static size_t character_length(const char *at)
{
    static const uint32_t smallest[] = { 0, 0, 0x80, 0x800, 0x10000 };
    uint32_t code = (unsigned char)at[0];
    if (code < 0x80)
        return 1;
    if (code < 0xC0 || code > 0xF4)
        return 0;
    size_t length = 2 + (size_t)(code >= 0xE0) + (size_t)(code >= 0xF0);
    code &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if (!is_continuation(at[i]))
            return 0;
        code = code << 6 | ((unsigned char)at[i] & 0x3FU);
    }
    bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code < smallest[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

static void add_windows_byte(struct mill_text *text, char byte)
{
    char utf8[8] = "?";
    iconv_t converter = iconv_open("UTF-8", "WINDOWS-1252");
    if ((intptr_t)converter != -1) {
        char *in = &byte;
        char *out = utf8;
        size_t in_left = 1;
        size_t out_left = sizeof utf8 - 1;
        iconv(converter, &in, &in_left, &out, &out_left);
        iconv_close(converter);
    }
    mill_text_add(text, utf8);
}

void mill_text_add_utf8(struct mill_text *text, const char *string)
{
    const char *end = string;
    while (*end && character_length(end) > 0)
        end += character_length(end);
    if (!*end) {
        mill_text_add(text, string);
        return;
    }
    for (const char *at = string; *at; at++) {
        if ((unsigned char)*at < 0x80)
            mill_text_add_bytes(text, at, 1);
        else
            add_windows_byte(text, *at);
    }
}

void mill_text_add_printable(struct mill_text *text, const char *string)
{
    for (const char *at = string; *at; at++)
        mill_text_add_bytes(text, iscntrl((unsigned char)*at) ? " " : at, 1);
}

const char *mill_text_string(const struct mill_text *text)
{
    return text->bytes ? text->bytes : "";
}

void mill_text_clear(struct mill_text *text)
{
    text->length = 0;
    if (text->bytes)
        text->bytes[0] = '\0';
}

void mill_text_free(struct mill_text *text)
{
    free(text->bytes);
    *text = (struct mill_text){ 0 };
}

void mill_format(char *out, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int wanted = vsnprintf(out, size, format, arguments);
    va_end(arguments);
    if (wanted < 0 || (size_t)wanted < size || size < 2)
        return;
    size_t last = size - 2;
    while (last > 0 && is_continuation(out[last]))
        last--;
    if (character_length(out + last) == 0)
        out[last] = '\0';
}

char *mill_trim(char *string)
{
    static const char no_break_space[] = "\xC2\xA0";
    while (isspace((unsigned char)*string) || strncmp(string, no_break_space, 2) == 0)
        string += isspace((unsigned char)*string) ? 1 : 2;
    size_t length = strlen(string);
    while (length > 0) {
        if (isspace((unsigned char)string[length - 1]))
            length--;
        else if (length > 1 && strncmp(string + length - 2, no_break_space, 2) == 0)
            length -= 2;
        else
            break;
    }
    string[length] = '\0';
    return string;
}

bool mill_next_word(const char **list, char *word, size_t size)
{
    *list += strspn(*list, " \t;");
    size_t length = strcspn(*list, " \t;");
    /* A comma that ends a word splits the list too; one inside it may be a decimal mark. */
    mill_format(word, size, "%.*s", (int)(length - (length > 1 && (*list)[length - 1] == ',')), *list);
    *list += length;
    return length > 0;
}

bool mill_ends_with(const char *string, const char *ending)
{
    size_t length = strlen(string);
    size_t ending_length = strlen(ending);
    return length >= ending_length && strcasecmp(string + length - ending_length, ending) == 0;
}

size_t mill_count_characters(const char *utf8)
{
    size_t count = 0;
    for (const char *at = utf8; *at; at++)
        count += !is_continuation(*at);
    return count;
}

static const char *skip_spacing(const char *name)
{
    while (strncmp(name, "\xC2\xA0", 2) == 0 || (*name && strchr(" \t\n_-", *name)))
        name += *name == '\xC2' ? 2 : 1;
    return name;
}

bool mill_same_name(const char *first, const char *second)
{
    for (;; first++, second++) {
        first = skip_spacing(first);
        second = skip_spacing(second);
        if (tolower((unsigned char)*first) != tolower((unsigned char)*second))
            return false;
        if (!*first)
            return true;
    }
}

static size_t letters_of(const char *name, int letters[NAME_LETTERS_MAX])
{
    size_t count = 0;
    for (name = skip_spacing(name); *name && count < NAME_LETTERS_MAX; name = skip_spacing(name + 1))
        letters[count++] = tolower((unsigned char)*name);
    return count;
}

size_t mill_name_distance(const char *first, const char *second)
{
    int a[NAME_LETTERS_MAX] = { 0 };
    int b[NAME_LETTERS_MAX] = { 0 };
    size_t a_count = letters_of(first, a);
    size_t b_count = letters_of(second, b);
    size_t edits[NAME_LETTERS_MAX + 1][NAME_LETTERS_MAX + 1] = { { 0 } };
    for (size_t i = 0; i <= a_count; i++) {
        for (size_t j = 0; j <= b_count; j++) {
            if (i == 0 || j == 0) {
                edits[i][j] = i + j;
                continue;
            }
            size_t best = mill_smaller(edits[i - 1][j], edits[i][j - 1]) + 1;
            best = mill_smaller(best, edits[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = mill_smaller(best, edits[i - 2][j - 2] + 1);
            edits[i][j] = best;
        }
    }
    return edits[a_count][b_count];
}
