/* Recordings and logs of other laboratories, read in place. docs/validation.md credits them. The expected
 * values are model-computed with numpy, on windows read off their plots. */
#include "tests/suites.h"

START_TEST(three_turning_passes_share_the_air_at_the_ends)
{
    static const double means_n[3][3] = { { 89.5, 51.3, 233.9 },
                                          { 79.5, 46.7, 186.1 },
                                          { 70.1, 42.4, 145.3 } };
    const json_t *result = run_json("forces '%s' --check", real_file("field/forces/Zerspankraftmessung.txt"));
    ck_assert_uint_eq(json_array_size(value_at(result, "cuts")), 3);
    for (size_t cut = 0; cut < 3; cut++) {
        for (size_t axis = 0; axis < 3; axis++)
            ASSERT_PERCENT(number_at(result, text_of("cuts.%zu.mean_n.%zu", cut, axis)), means_n[cut][axis],
                           1);
        ASSERT_PERCENT(number_at(result, text_of("cuts.%zu.rpm", cut)), 25.32 * 60, 0.1);
    }
}
END_TEST

START_TEST(padding_is_no_air)
{
    const json_t *result = run_json("forces '%s' --check", real_file("field/forces/Cut1500down.csv"));
    ASSERT_PERCENT(number_at(result, "cuts.0.mean_n.0"), -15.58, 0.2);
    ASSERT_PERCENT(number_at(result, "cuts.0.rpm"), 1561.9, 0.02);
    ck_assert_str_eq(text_at(result, "cuts.0.zero_from"), "none");
}
END_TEST

static const struct {
    int number;
    double stated_rpm, rpm, mean_n;
} short_cuts[] = { { 6, 30000, 30066, 3.936 }, { 19, 12000, 12026, 2.070 } };

START_TEST(a_tenth_of_a_second_gives_its_speed_and_no_chatter)
{
    const char *path = real_file(text_of("field/forces/sample_enlarged_%d.npy", short_cuts[_i].number));
    run_python(text_of("import numpy as n; n.savetxt('cut.csv', n.load('%s')[0]); print('{}')", path));
    for (int is_stated = 0; is_stated < 2; is_stated++) {
        const json_t *result = run_json("forces cut.csv --rate 10000 --check %s",
                                        is_stated ? text_of("--rpm %g", short_cuts[_i].stated_rpm) : "");
        ck_assert_uint_eq(json_array_size(value_at(result, "cuts")), 1);
        ASSERT_PERCENT(number_at(result, "cuts.0.rpm"), short_cuts[_i].rpm, 0.05);
        ASSERT_PERCENT(number_at(result, "cuts.0.mean_n.0"), short_cuts[_i].mean_n, 0.5);
        ck_assert(json_is_false(value_at(result, "cuts.0.chatter")));
    }
}
END_TEST

START_TEST(a_swinging_spindle_log_is_no_row_of_cuts)
{
    const json_t *result = run_json("power '%s' --rate 300 --channel col7 --power-unit kW",
                                    real_file("field/power/nuaa-speed-6.csv"));
    ck_assert_uint_eq(json_array_size(value_at(result, "cuts")), 0);
    ck_assert(json_is_false(value_at(result, "trusted")));
}
END_TEST

/* The median load of its dwells is 2.0 to 5.7 %, which is 20 to 57 W here. No speed is held for 2000 s. */
START_TEST(a_log_of_four_speeds_has_no_long_trusted_cut_over_a_wrong_idle)
{
    const json_t *result = run_json("power '%s' --channel 'Spindle Load' --rated-power 1000",
                                    real_file("field/power/berkeley-Training3.csv"));
    ck_assert(json_is_false(value_at(result, "trusted")));
    size_t trusted = 0;
    for (size_t i = 0; i < json_array_size(value_at(result, "cuts")); i++) {
        const json_t *cut = json_array_get(value_at(result, "cuts"), i);
        if (json_is_false(value_at(cut, "trusted")) ||
            number_at(cut, "end_s") - number_at(cut, "start_s") < 10)
            continue;
        trusted++;
        ck_assert_double_lt(number_at(cut, "end_s") - number_at(cut, "start_s"), 500);
        ck_assert_double_lt(number_at(cut, "idle_w"), 70);
    }
    ck_assert_uint_gt(trusted, 0);
}
END_TEST

START_TEST(a_log_whose_clock_steps_back_opens)
{
    ASSERT_WARNS(run_json("power '%s' --channel Sload --rated-power 1000",
                          real_file("field/power/Mazak01-20190618.txt")),
                 "steps back at 1 reading");
}
END_TEST

void add_field_tests(Suite *suite)
{
    TCase *tests = new_case_of_real_data(suite, "field");
    ADD_LOOP(tests, a_tenth_of_a_second_gives_its_speed_and_no_chatter, short_cuts);
    ADD_TESTS(tests, three_turning_passes_share_the_air_at_the_ends, padding_is_no_air,
              a_swinging_spindle_log_is_no_row_of_cuts,
              a_log_of_four_speeds_has_no_long_trusted_cut_over_a_wrong_idle,
              a_log_whose_clock_steps_back_opens);
}
