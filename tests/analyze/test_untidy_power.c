/* Logs as meters and controls write them. Each is built from known levels, which are the truth. */
#include "tests/suites.h"

typedef double value_of(double time_s);

/* `speed` may be NULL. */
static void write_log(value_of *power, value_of *speed, double rate_hz, double duration_s)
{
    FILE *file = fopen("log.csv", "w");
    ck_assert_ptr_nonnull(file);
    fputs(speed ? "t [s],P [W],n [rpm]\n" : "t [s],P [W]\n", file);
    for (int i = 0; i < duration_s * rate_hz; i++) {
        fprintf(file, "%g,%.7g", i / rate_hz, power(i / rate_hz));
        if (speed)
            fprintf(file, ",%g", speed(i / rate_hz));
        fputs("\n", file);
    }
    fclose(file);
}

/* Idle at 500 W, with a cut of 1000 W more from 40 to 80 s of every 120. */
static double usual(double time_s)
{
    double into_s = fmod(time_s, 120);
    return 500 + (into_s >= 40 && into_s < 80 ? 1000 : 0) + 2 * random_normal();
}

static double with_marks(double time_s)
{
    static const double marks[] = { -1, 9.91e37, 0, -9999, 65535 };
    return fmod(time_s, 20) == 10 && time_s < 100 ? marks[(int)time_s / 20] : usual(time_s);
}

static double reversed(double time_s)
{
    return -usual(time_s);
}

static double rippling(double time_s)
{
    return usual(time_s) + 400 * sin(2 * M_PI * time_s / 2.3);
}

static double spiking(double time_s)
{
    return usual(time_s) + (fmod(time_s, 50) >= 10 && fmod(time_s, 50) < 11 ? 4000 : 0);
}

static const struct {
    value_of *power;
    double rate_hz;
    const char *code;
    double lost;
} faults[] = {
    { with_marks, 1, "missing-readings", 5 },
    { with_marks, 100, "missing-readings", 5 },
    { reversed, 1, "clamp-reversed", 0 },
    { rippling, 10, "ripple-averaged", 0 },
    { spiking, 10, "spike", 0 },
};

START_TEST(a_meters_faults_are_named_and_change_nothing)
{
    write_log(faults[_i].power, NULL, faults[_i].rate_hz, 120);
    const json_t *result = run_json("power log.csv --check");
    ck_assert_uint_eq(json_array_size(value_at(result, "cuts")), 1);
    ASSERT_PERCENT(number_at(result, "cuts.0.idle_w"), 500, 0.5);
    ASSERT_PERCENT(number_at(result, "cuts.0.net_w"), 1000, 0.5);
    ASSERT_PERCENT(number_at(result, "cuts.0.net_energy_j"), 40000, 1);
    ASSERT_NEAR(number_at(result, "lost_readings"), faults[_i].lost, 0);
    ck_assert_str_eq(text_at(result, "notes.0.code"), faults[_i].code);
}
END_TEST

START_TEST(a_negative_scale_turns_the_clamp_round)
{
    write_log(reversed, NULL, 1, 120);
    const json_t *result = run_json("power log.csv --power-scale -1");
    ASSERT_PERCENT(number_at(result, "cuts.0.mean_w"), 1500, 0.2);
    ASSERT_QUIET(result);
    ASSERT_ENDS(run("power log.csv --power-scale 0"), 1, "power_scale is 0");
}
END_TEST

START_TEST(a_reading_stamped_too_early_is_taken_in_its_place)
{
    write_log(usual, NULL, 1, 120);
    write_file("log.csv", replaced(read_file("log.csv"), "\n60,", "\n51,"));
    const json_t *result = run_json("power log.csv");
    ASSERT_PERCENT(number_at(result, "cuts.0.net_energy_j"), 40000, 0.5);
    ASSERT_WARNS(result, "steps back");
}
END_TEST

static double stepped_rpm(double time_s)
{
    return 2000 * (1 + floor(time_s / 120));
}

/* The idle power is 400 W + 0.05 W for each rpm. */
static double following_the_speed(double time_s)
{
    return usual(time_s) - 100 + 0.05 * stepped_rpm(time_s);
}

static double warming(double time_s)
{
    return usual(time_s) + 300 * exp(-time_s / 200);
}

START_TEST(the_idle_power_follows_the_speed_and_the_warming)
{
    write_log(following_the_speed, stepped_rpm, 2, 480);
    const json_t *result = run_json("power log.csv --check");
    for (int i = 0; i < 4; i++) {
        ASSERT_PERCENT(number_at(result, text_of("cuts.%d.idle_w", i)), 500 + 100 * i, 0.3);
        ASSERT_PERCENT(number_at(result, text_of("cuts.%d.net_w", i)), 1000, 0.3);
    }
    ASSERT_PERCENT(number_at(run_json("power log.csv --cut 3"), "idle_w"), 700, 0.3);
    ASSERT_PERCENT(number_at(run_json("power log.csv --from 130 --to 230"), "cuts.0.mean_w"), 1600, 0.3);
    ASSERT_PERCENT(number_at(run_json("power log.csv --cut 1 --zero-windows 250:270"), "cuts.0.net_w"), 800,
                   0.3);
    write_log(warming, NULL, 2, 480);
    result = run_json("power log.csv --check");
    for (int i = 0; i < 4; i++)
        ASSERT_PERCENT(number_at(result, text_of("cuts.%d.net_w", i)), 1000, 0.5);
}
END_TEST

static double cutting_in_each_step(double time_s)
{
    double into_s = fmod(time_s, 120);
    return 400 + 0.05 * stepped_rpm(time_s) + (into_s >= 30 && into_s < 90 ? 600 : 0) + random_normal();
}

START_TEST(a_sweep_takes_the_resting_level_of_each_step)
{
    write_log(cutting_in_each_step, stepped_rpm, 1, 480);
    for (int listed = 0; listed < 2; listed++) {
        const json_t *fit =
            run_json("calibrate idle log.csv --degree 1 %s", listed ? "--rpm 2000:8000:2000" : "");
        ASSERT_NEAR(number_at(fit, "polynomial_w.0"), 400, 1);
        ASSERT_PERCENT(number_at(fit, "polynomial_w.1"), 0.05, 0.5);
    }
    write_file("table.csv", "Spindle speed (rpm),No-load power (kW)\n1000,0.25\n2000,0.3\n4000,0.4\n");
    ASSERT_NEAR(number_at(run_json("calibrate idle table.csv --degree 1"), "polynomial_w.0"), 200, 1e-6);
}
END_TEST

/* The speed rises after the first cut and falls after the second, and is not logged. */
static double hidden_speeds(double time_s)
{
    return usual(time_s) + (time_s >= 120 && time_s < 240 ? 500 : 0);
}

START_TEST(a_level_that_may_be_idling_is_not_trusted)
{
    write_log(hidden_speeds, NULL, 2, 360);
    ASSERT_ENDS(run("power log.csv --check"), 3, "may be idling at another speed");
    ASSERT_ENDS(run("power log.csv --check --from 150 --to 190"), 3, "may be idling at another speed");
    ASSERT_ENDS(run("power log.csv --check --from 5 --to 30"), 3, "no cut stands out between from and to");
    const json_t *result =
        run_json("power log.csv --check --steady-from 162 --steady-to 198 --zero-windows 125:155");
    ASSERT_PERCENT(number_at(result, "cuts.0.net_w"), 1000, 0.3);
}
END_TEST

void add_untidy_power_tests(Suite *suite)
{
    TCase *tests = new_case(suite, "untidy power");
    ADD_LOOP(tests, a_meters_faults_are_named_and_change_nothing, faults);
    ADD_TESTS(tests, a_negative_scale_turns_the_clamp_round,
              a_reading_stamped_too_early_is_taken_in_its_place,
              the_idle_power_follows_the_speed_and_the_warming, a_sweep_takes_the_resting_level_of_each_step,
              a_level_that_may_be_idling_is_not_trusted);
}
