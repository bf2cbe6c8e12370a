/* Text in other encodings. The reference for Windows-1252 is the C library's iconv. */
#include <iconv.h>

#include "base/utf8.h"
#include "tests/suites.h"

START_TEST(every_windows_byte_converts_as_iconv_has_it)
{
    iconv_t converter = iconv_open("UTF-8", "WINDOWS-1252");
    for (int code = 0x80; code <= 0xFF; code++) {
        char byte[2] = { (char)code };
        char expected[8] = "?";
        char *in = byte;
        char *out = expected;
        size_t in_left = 1;
        size_t out_left = sizeof expected - 1;
        iconv(converter, &in, &in_left, &out, &out_left);
        char converted[8];
        mill_utf8_copy(converted, sizeof converted, byte);
        ck_assert_str_eq(converted, expected);
    }
    iconv_close(converter);
}
END_TEST

START_TEST(a_copy_is_cut_off_between_characters)
{
    char copy[4];
    mill_utf8_copy(copy, sizeof copy, "ab\xE4");
    ck_assert_str_eq(copy, "ab");
    mill_utf8_copy(copy, sizeof copy, "aä€");
    ck_assert_str_eq(copy, "aä");
}
END_TEST

void add_utf8_tests(Suite *suite)
{
    ADD_TESTS(new_case(suite, "utf8"), every_windows_byte_converts_as_iconv_has_it,
              a_copy_is_cut_off_between_characters);
}
