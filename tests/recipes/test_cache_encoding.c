/* The reference is the struct before it was encoded, byte for byte. */
#include "recipes/measure/force_file.h"
#include "recipes/measure/power_file.h"
#include "recipes/results/forces.h"
#include "recipes/study/cache_encoding.h"
#include "tests/suites.h"

static const char *const operations[] = { "--runout 0.01 --ringing 900 --chatter 1310", "--operation plunge",
                                          "--operation trochoidal" };

static bool are_same(const void *first, const void *second, size_t size)
{
    return size == 0 || memcmp(first, second, size) == 0;
}

#define ASSERT_SAME(first, second, member)                                                                   \
    ck_assert_msg(are_same(&(first)->member, &(second)->member, sizeof((first)->member)), #member " differ"  \
                                                                                                  "s")

START_TEST(reduced_forces_come_back_from_their_encoding)
{
    run_json("record sim --fast %s -o cut.wav", operations[_i]);
    struct mill_conditions conditions = { 0 };
    struct mill_forces forces;
    ASSERT_OK(mill_force_file_measure("cut.wav", &conditions, (struct mill_file_share){ 0 }, &forces, NULL,
                                      &fault));
    struct mill_codec codec = { 0 };
    mill_code_forces(&codec, &forces);
    codec.is_reading = true;
    struct mill_forces copy = { 0 };
    mill_code_forces(&codec, &copy);
    ck_assert(!codec.bytes.failed && codec.taken == codec.bytes.length);

    ASSERT_SAME(forces.cut, copy.cut, revolution);
    ASSERT_SAME(forces.cut, copy.cut, blocks);
    ASSERT_SAME(forces.cut, copy.cut, cycle);
    ASSERT_SAME(forces.cut, copy.cut, health.spectrum.envelope);
    ck_assert(are_same(forces.trace.bins, copy.trace.bins,
                       forces.trace.bin_count * MILL_AXES * sizeof(struct mill_bin)));
    json_t *results[2] = { kept(json_object()), kept(json_object()) };
    mill_notes_free(&forces.cut->notes);
    for (size_t i = 0; i < 2; i++) {
        mill_forces_put(results[i], i == 0 ? &forces : &copy);
        mill_measured_cut_put(results[i], i == 0 ? forces.cut : copy.cut);
    }
    ck_assert(json_equal(results[0], results[1]));
    mill_forces_free(&forces);
    mill_forces_free(&copy);
    mill_text_free(&codec.bytes);
}
END_TEST

START_TEST(an_encoding_that_is_cut_short_or_changed_is_read_safely)
{
    run_json("record sim --fast --idle 470 -o cut.wav");
    struct mill_power power;
    ASSERT_OK(
        mill_power_file_measure("cut.wav", &(struct mill_conditions){ 0 }, false, &power, NULL, &fault));
    struct mill_codec whole = { 0 };
    mill_code_power(&whole, &power);
    for (int trial = 0; trial < 200; trial++) {
        struct mill_codec codec = { .is_reading = true };
        mill_text_add_bytes(&codec.bytes, whole.bytes.bytes,
                            (size_t)random_between(1, (double)whole.bytes.length - 8));
        if (trial % 2 == 1)
            codec.bytes.bytes[(size_t)random_between(0, fmin(80, (double)codec.bytes.length))] ^= 0x40;
        struct mill_power copy = { 0 };
        mill_code_power(&codec, &copy);
        ck_assert(codec.bytes.failed);
        mill_power_free(&copy);
        mill_text_free(&codec.bytes);
    }
    mill_power_free(&power);
    mill_text_free(&whole.bytes);
}
END_TEST

/* 1.5 is 0x3FF8000000000000 in IEEE 754. */
START_TEST(a_number_is_eight_bytes_with_the_lowest_first)
{
    struct mill_codec codec = { 0 };
    mill_code_number(&codec, &(double){ 1.5 });
    ck_assert_mem_eq(codec.bytes.bytes, "\0\0\0\0\0\0\xF8\x3F", 8);
    mill_text_free(&codec.bytes);
}
END_TEST

void add_cache_encoding_tests(Suite *suite)
{
    TCase *tests = new_case(suite, "cache encoding");
    ADD_LOOP(tests, reduced_forces_come_back_from_their_encoding, operations);
    ADD_TESTS(tests, an_encoding_that_is_cut_short_or_changed_is_read_safely,
              a_number_is_eight_bytes_with_the_lowest_first);
}
