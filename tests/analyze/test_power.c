/* Logs are made of known levels, so means and energies are products by hand. */
#include <stdio.h>

#include "tests/suites.h"

/* Standing, a start spike, idle at 500 W, a cut at 1500 W from 20 to 40 s, idle, braking, standing. */
static double one_cut_w(double time_s)
{
    static const double ends_s[] = { 3, 4, 20, 40, 56, 57 };
    static const double levels_w[] = { 0, 3000, 500, 1500, 500, -900, 0 };
    size_t part = 0;
    while (part < MILL_COUNT(ends_s) && time_s >= ends_s[part] - 1e-9)
        part++;
    return levels_w[part];
}

static const struct {
    const char *heading, *flags;
    double watts;
} units[] = {
    { "P [W]", "", 1 },
    { "Power (kW)", "", 1000 },
    { "power [hp]", "", 745.7 },
    { "load [%]", "--rated-power 5kW", 50 },
    { "u [V]", "--power-scale 400", 400 },
    { "P", "--power-unit kW", 1000 },
};

START_TEST(spikes_are_left_out_in_every_unit)
{
    FILE *file = fopen("log.csv", "w");
    fprintf(file, "t [s],%s\n", units[_i].heading);
    for (int i = 0; i < 600; i++)
        fprintf(file, "%g,%.5f\n", i / 10.0, (one_cut_w(i / 10.0) + 5 * random_normal()) / units[_i].watts);
    fclose(file);
    const json_t *result = run_json("power log.csv --mrr 500 %s", units[_i].flags);
    ASSERT_QUIET(result);
    ck_assert_uint_eq(json_array_size(value_at(result, "cuts")), 1);
    ASSERT_PERCENT(number_at(result, "idle_w"), 500, 0.3);
    ASSERT_PERCENT(number_at(result, "cuts.0.mean_w"), 1500, 0.2);
    ASSERT_PERCENT(number_at(result, "cuts.0.peak_w"), 1500, 1.5);
    ASSERT_PERCENT(number_at(result, "cuts.0.energy_j"), 30000, 0.2);
    ASSERT_PERCENT(number_at(result, "cuts.0.net_specific_energy_j_mm3"), 2, 0.3);
    if (_i == 3)
        ASSERT_ENDS(run("power log.csv"), 1, "rated_power");
}
END_TEST

/* 15 s at 1000 W in 15 rows, then 5 s at 2000 W in 50 rows. */
START_TEST(uneven_rows_are_weighted_by_time)
{
    FILE *file = fopen("log.csv", "w");
    fputs("time,P [W]\n", file);
    for (int tenth = 0; tenth < 400; tenth += tenth >= 250 && tenth < 300 ? 1 : 10)
        fprintf(file, "%g,%d\n", tenth / 10.0,
                500 + 500 * (tenth >= 100 && tenth < 300) + 1000 * (tenth >= 250 && tenth < 300));
    fclose(file);
    ASSERT_PERCENT(number_at(run_json("power log.csv --steady-from 10 --steady-to 30"), "cuts.0.mean_w"),
                   1250, 0.3);
    const json_t *result = run_json("power log.csv");
    ASSERT_PERCENT(number_at(result, "cuts.0.energy_j"), 15000, 0.5);
    ASSERT_PERCENT(number_at(result, "cuts.1.energy_j"), 10000, 0.8);
}
END_TEST

START_TEST(idle_is_found_between_short_cycles)
{
    run_json("record sim -o cut.wav --fast --operation trochoidal --rpm 6000 --feed 1500 --ap 8 --step 1.5 "
             "--slot-width 20 --aspect 0.7 --idle 530");
    const json_t *result = run_json("power cut.wav");
    ASSERT_PERCENT(number_at(result, "idle_w"), 530, 0.5);
    ck_assert_uint_eq(json_array_size(value_at(result, "cuts")), 6);
}
END_TEST

/* The means of rows 37 to 50, by numpy. */
static const struct {
    int rpm;
    double depths_w[5];
} gears[] = {
    { 1920, { 457, 593, 786, 993, 1229 } },  { 2030, { 471, 650, 829, 1043, 1236 } },
    { 2155, { 471, 664, 829, 1050, 1336 } }, { 2300, { 471, 614, 907, 1121, 1436 } },
    { 2450, { 493, 693, 943, 1229, 1443 } },
};

static const char *gear_log(size_t index)
{
    return real_file(text_of("power/gear-s45c/S%d.csv", gears[index].rpm));
}

START_TEST(gear_logs_give_their_means_with_no_window)
{
    for (size_t depth = 0; depth <= 5; depth++) {
        const json_t *result = run_json("power '%s' --rate 1 --channel AP%zu", gear_log((size_t)_i), depth);
        ASSERT_NEAR(number_at(result, "idle_w"), 300, 5);
        ck_assert_uint_eq(json_array_size(value_at(result, "cuts")), depth > 0);
        if (depth > 0)
            ASSERT_NEAR(number_at(result, "cuts.0.mean_w"), gears[_i].depths_w[depth - 1], 50);
    }
}
END_TEST

START_TEST(their_flat_idle_power_is_a_constant)
{
    const char *sheet = "rpm,power_file\n";
    for (size_t i = 0; i < MILL_COUNT(gears); i++)
        sheet = text_of("%s%d,%s\n", sheet, gears[i].rpm, gear_log(i));
    write_file("idle.csv", sheet);
    const json_t *result = run_json("calibrate idle idle.csv --rate 1 --power-channel AP0");
    ASSERT_WARNS(result, "constant");
    ck_assert_uint_eq(json_array_size(value_at(result, "polynomial_w")), 1);
    ASSERT_NEAR(number_at(result, "polynomial_w.0"), 300, 1);
}
END_TEST

/* Wax adds nothing. The expected values are the means of the rows in which the speed is over 50. */
START_TEST(a_standing_spindle_is_not_taken_for_an_idling_one)
{
    static const double running_w[] = { 176.6, 179.7 };
    for (int i = 0; i < 2; i++)
        ASSERT_PERCENT(
            number_at(run_json("power '%s' --rate 10 --channel S1_OutputPower --power-unit kW",
                               real_file(text_of("power/michigan-smart/experiment_0%d.csv", 1 + 3 * i))),
                      "idle_w"),
            running_w[i], 1.5);
}
END_TEST

void add_power_tests(Suite *suite)
{
    TCase *tests = new_case(suite, "power");
    ADD_LOOP(tests, spikes_are_left_out_in_every_unit, units);
    ADD_TESTS(tests, uneven_rows_are_weighted_by_time, idle_is_found_between_short_cycles);
    tests = new_case_of_real_data(suite, "real power");
    ADD_LOOP(tests, gear_logs_give_their_means_with_no_window, gears);
    ADD_TESTS(tests, their_flat_idle_power_is_a_constant, a_standing_spindle_is_not_taken_for_an_idling_one);
}
