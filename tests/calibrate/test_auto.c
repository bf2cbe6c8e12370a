/* Axes, runout, modes and the method, chosen from the calibration tests. The truth is what was simulated. */
#include "tests/suites.h"

#define SLOT "--diameter 12 --flutes 3 --helix 30 --rpm 4500 --ap 3 --ae 12 "
#define SHEET "id,role,fz\nt0,calibrate,0.04\nt1,calibrate,0.08\nt2,calibrate,0.16\nt3,validate,0.12\n"

static void record_series(const char *flags)
{
    static const double feeds_mm[] = { 0.04, 0.08, 0.16, 0.12 };
    for (size_t i = 0; i < MILL_COUNT(feeds_mm); i++)
        run_json("record sim --fast --duration 1.5 --overwrite -o t%zu.wav --fz %g --seed %zu %s", i,
                 feeds_mm[i], i, flags);
    write_file("tests.csv", SHEET);
}

/* As from a dynamometer that is turned, and names no channel. */
static void turn_series(const char *channels)
{
    for (int i = 0; i < 4; i++) {
        run_json("convert t%d.wav -o u%d.csv --channels '%s'", i, i, channels);
        const char *text = read_file(text_of("u%d.csv", i));
        while (strstr(text, "minus_"))
            text = replaced(text, "minus_", "");
        write_file(text_of("u%d.csv", i),
                   replaced(replaced(replaced(text, "Fy", "a"), "Fx", "b"), "Fz", "c"));
    }
    write_file("tests.csv", "id,role,fz,force_file\nt0,calibrate,0.04,u0.csv\nt1,calibrate,0.08,u1.csv\nt2,"
                            "calibrate,0.16,u2.csv\nt3,validate,0.12,u3.csv\n");
}

static const struct {
    const char *flags, *runout, *dynamometer;
} machines[] = {
    { "", "none", "rigid" },
    { "--runout 0.01", "fit", "rigid" },
    { "--ringing '900 700'", "none", "fit" },
};

START_TEST(what_the_machine_has_is_fitted_and_nothing_else)
{
    record_series(machines[_i].flags);
    const json_t *result = run_json("report tests.csv --auto -o out");
    ck_assert_str_eq(text_at(result, "calibration.chosen.runout"), machines[_i].runout);
    ck_assert_str_eq(text_at(result, "calibration.chosen.dynamometer"), machines[_i].dynamometer);
    ck_assert_str_eq(text_at(result, "calibration.chosen.method"), "mean");
    ck_assert_str_eq(text_at(result, "calibration.chosen.axes"), "Fx Fy Fz");
    ASSERT_NEAR(number_at(result, "tests.3.comparisons.max_resultant_n.error_percent"), 0, 1);
    ck_assert(!mentions(value_at(result, "warnings"), "ringing"));
    ASSERT_HOLDS(read_file("out/report.html"), "Chosen from the calibration tests");
}
END_TEST

/* Each micrometre of runout raises these peaks by about 1.4 %. */
START_TEST(a_runout_is_fitted_only_if_it_gains_a_percent)
{
    record_series("--runout 0.001 --noise 0");
    ck_assert_str_eq(text_at(run_json("calibrate cutting tests.csv --runout auto"), "chosen.runout"), "fit");
    record_series("--runout 0.0004 --noise 0");
    ck_assert_str_eq(text_at(run_json("calibrate cutting tests.csv --runout auto"), "chosen.runout"), "none");
}
END_TEST

START_TEST(turned_axes_are_found_saved_and_cached)
{
    record_series("");
    turn_series("-Fy Fx Fz");
    const json_t *result = run_json("report tests.csv --axes auto -o out " SLOT);
    ck_assert_str_eq(text_at(result, "calibration.chosen.axes"), "b -a c");
    ASSERT_PERCENT(number_at(result, "calibration.coefficients.ktc.value"), 905, 1);
    ck_assert_str_eq(text_at(result, "verdict.result"), "pass");
    struct outcome again = run("report tests.csv --axes auto -o out --json " SLOT);
    ASSERT_HOLDS(again.err, "and 0 were made");
    ck_assert(json_equal(again.json, result));

    write_file("later.csv", "id,role,fz,force_file,axes\nt3,validate,0.12,u3.csv,auto\n");
    result = run_json("report later.csv --calibration out/results.json -o later " SLOT);
    ck_assert_str_eq(text_at(result, "verdict.result"), "pass");
    ASSERT_WARNS(run_json("report later.csv --ktc 905 --krc 570 -o own " SLOT),
                 "no calibration has chosen them");
}
END_TEST

START_TEST(a_ball_shows_the_sign_of_z)
{
    record_series("--tool ball");
    turn_series("-Fx -Fy -Fz");
    const json_t *result =
        run_json("calibrate cutting tests.csv --axes auto --tool ball --cross-validate no " SLOT);
    ck_assert_str_eq(text_at(result, "chosen.axes"), "-b -a -c");
}
END_TEST

START_TEST(a_validation_test_has_no_part_in_the_choice)
{
    record_series("");
    const json_t *plain = run_json("report tests.csv --runout auto -o plain");
    run_json("record sim --fast --overwrite -o t3.wav --fz 0.12 --runout 0.03");
    const json_t *other = run_json("report tests.csv --runout auto -o other");
    ck_assert(json_equal(value_at(plain, "calibration"), value_at(other, "calibration")));
    ck_assert_str_eq(text_at(other, "verdict.result"), "fail");
}
END_TEST

START_TEST(one_cut_takes_the_waveform_method_and_typed_means_the_other)
{
    record_series("--runout 0.015");
    write_file("one.csv", "id,fz\nt1,0.08\n");
    const json_t *result = run_json("calibrate cutting one.csv --auto");
    ck_assert_str_eq(text_at(result, "method"), "waveform");
    ASSERT_NEAR(number_at(result, "runout_mm"), 0.015, 0.001);
    write_file("typed.csv", "fz,mean_fx,mean_fy\n0.05,-98,139\n0.1,-163,241\n0.15,-226,343\n");
    result = run_json("calibrate cutting typed.csv --auto " SLOT);
    ck_assert_str_eq(text_at(result, "method"), "mean");
    ck_assert(json_is_false(value_at(result, "runout_fitted")));
}
END_TEST

/* A cut that the model cannot explain widens the interval of a prediction, by Student's t times its errors.
 */
START_TEST(the_prediction_interval_holds_the_error_of_a_missing_runout)
{
    record_series("--runout 0.01");
    const json_t *result = run_json("report tests.csv -o out");
    double measured_n = number_at(result, "tests.3.comparisons.max_resultant_n.measured");
    double predicted_n = number_at(result, "tests.3.comparisons.max_resultant_n.predicted");
    const json_t *band = value_at(result, "tests.3.bands.max_resultant_n");
    ck_assert_double_lt(number_at(band, "high"), measured_n);
    ck_assert_double_gt(number_at(band, "prediction_high"), measured_n);
    double model_n =
        3.182 * number_at(result, "calibration.cross_validation.0.peak_rms_percent") / 100 * predicted_n;
    ASSERT_PERCENT(number_at(band, "prediction_high") - predicted_n,
                   hypot(model_n, number_at(band, "high") - predicted_n), 0.1);
    const json_t *saved = run_json("predict forces --calibration out/results.json --fz 0.12 " SLOT);
    ASSERT_PERCENT(number_at(saved, "bands.max_resultant_n.prediction_high"),
                   number_at(band, "prediction_high"), 0.1);
    const json_t *quick = run_json("report tests.csv --cross-validate no -o quick");
    ck_assert_double_gt(number_at(quick, "tests.3.bands.max_resultant_n.prediction_high"), measured_n);
}
END_TEST

void add_auto_tests(Suite *suite)
{
    TCase *tests = new_case(suite, "auto");
    ADD_LOOP(tests, what_the_machine_has_is_fitted_and_nothing_else, machines);
    ADD_TESTS(tests, a_runout_is_fitted_only_if_it_gains_a_percent, turned_axes_are_found_saved_and_cached,
              a_ball_shows_the_sign_of_z, a_validation_test_has_no_part_in_the_choice,
              one_cut_takes_the_waveform_method_and_typed_means_the_other,
              the_prediction_interval_holds_the_error_of_a_missing_runout);
}
