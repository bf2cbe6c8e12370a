/* The truth is what the simulator was given, unless a test names a closed form. */
#include "tests/suites.h"

#define SIM "record sim --fast --duration 1.5 "
#define SLOT "--diameter 10 --flutes 2 --ap 2 --ae 10 --helix 30 --rpm 3000 "

static const char *const methods[] = { "mean", "waveform" };

static void record_feeds(const char *flags)
{
    for (int i = 1; i <= 4; i++)
        run_json(SIM "-o %d.wav --fz %g --seed %d %s", i, 0.04 * i, i, flags);
    write_file("tests.csv", "id,role\n1,\n2,\n3,\n4,\n");
}

START_TEST(a_single_cut_calibrates)
{
    double angle_deg = 17 + 130 * _i;
    run_json(SIM "-o 1.wav --ae %d --runout 10um --runout-angle %g --seed %d", 4 + 4 * _i, angle_deg, _i);
    write_file("tests.csv", "id,runout\n1,fit\n");
    ASSERT_ENDS(run("calibrate cutting tests.csv"), 1, "--method waveform");
    const json_t *calibration = run_json("calibrate cutting tests.csv --method waveform");
    ASSERT_PERCENT(number_at(calibration, "coefficients.ktc.value"), 905, 1);
    ASSERT_PERCENT(number_at(calibration, "coefficients.krc.value"), 570, 2);
    ASSERT_NEAR(number_at(calibration, "coefficients.kte.value"), 13, 0.5);
    ASSERT_PERCENT(number_at(calibration, "runout_mm"), 0.01, 2);
    ASSERT_NEAR(remainder(number_at(calibration, "runout_angle_deg") - angle_deg, 120), 0, 2);
    ck_assert_str_eq(text_at(calibration, "intervals_from"), "blocks of revolutions");
}
END_TEST

START_TEST(a_negative_coefficient_is_reported_and_bounds_hold_it_at_zero)
{
    record_feeds("--krc=-60");
    const json_t *free = run_json("calibrate cutting tests.csv --cross-validate no --method %s", methods[_i]);
    ASSERT_NEAR(number_at(free, "coefficients.krc.value"), -60, 2);
    ASSERT_WARNS(free, "--bounds physical");
    const json_t *held = run_json(
        "calibrate cutting tests.csv --cross-validate no --method %s --bounds physical", methods[_i]);
    ASSERT_NEAR(number_at(held, "coefficients.krc.value"), 0, 0);
    ASSERT_WARNS(held, "Krc rests on its bound");
}
END_TEST

/* In a slot, mean Fy = flutes ap kc fz^(1 - mc) / (2 pi) times the integral of sin^(2 - mc) over half a turn.
 */
static double kienzle_mean_fy_n(double feed_mm, double kc, double mc)
{
    return 2 * 2 * kc * pow(feed_mm, 1 - mc) / (2 * M_PI) * sqrt(M_PI) * tgamma((3 - mc) / 2) /
           tgamma(2 - mc / 2);
}

START_TEST(kienzles_law_gives_the_closed_form_of_a_slot)
{
    double mc = random_between(0.1, 0.5);
    const json_t *result =
        run_json("predict forces " SLOT "--fz 0.07 --kc1.1 1500 --krc 400 --kac 0 --mc %.17g", mc);
    ASSERT_PERCENT(number_at(result, "mean_n.1"), kienzle_mean_fy_n(0.07, 1500, mc), 0.02);
    ASSERT_QUIET(result);
}
END_TEST

START_TEST(a_power_law_is_found_and_leaving_tests_out_prefers_it)
{
    record_feeds("--ae 7 --ktc 700 --krc 200 --kac 100 --mc 0.22 --mr 0.6 --ma 0.4");
    const json_t *calibration =
        run_json("calibrate cutting tests.csv -o saved.json --model kienzle --method %s", methods[_i]);
    ASSERT_PERCENT(number_at(calibration, "kc1_1"), 700, 1);
    ASSERT_NEAR(number_at(calibration, "mc"), 0.22, 0.005);
    ASSERT_NEAR(number_at(calibration, "coefficients.mr.value"), 0.6, 0.01);
    const json_t *ways = value_at(calibration, "cross_validation");
    ck_assert_uint_eq(json_array_size(ways), 4);
    for (int way = 0; way < 4; way += 2) {
        ck_assert_str_eq(text_at(ways, text_of("%d.model", way + 1)), "kienzle");
        ck_assert_double_gt(number_at(ways, text_of("%d.mean_rms_percent", way)),
                            5 * number_at(ways, text_of("%d.mean_rms_percent", way + 1)));
    }
    ASSERT_PERCENT(
        number_at(run_json("predict forces " SLOT "--fz 0.1 --calibration saved.json"), "mean_n.1"),
        kienzle_mean_fy_n(0.1, 700, 0.22), 0.5);
}
END_TEST

/* The second method is a report with that test marked for validation. Its search for the runout weighs the
 * tests a little differently. */
START_TEST(a_left_out_error_is_that_of_a_validation_test)
{
    record_feeds("--ae 7 --mc 0.3 --runout 5um");
    const json_t *calibration = run_json("calibrate cutting tests.csv --runout fit --bandwidth 1500");
    write_file("tests.csv", replaced(read_file("tests.csv"), "1,", "1,validate"));
    const json_t *results =
        run_json("report tests.csv -o report --runout fit --bandwidth 1500 --cross-validate no --method %s",
                 methods[_i]);
    ASSERT_NEAR(number_at(calibration, text_of("cross_validation.%d.tests.0.peak_error_percent", 2 * _i)),
                number_at(results, "tests.0.comparisons.max_resultant_n.error_percent"), 0.5);
}
END_TEST

START_TEST(an_outlier_is_named)
{
    record_feeds("");
    run_json(SIM "-o 5.wav --fz 0.1 --ktc 1100");
    ck_assert(!mentions(value_at(run_json("calibrate cutting tests.csv --cross-validate no"), "warnings"),
                        "pulls"));
    write_file("tests.csv", text_of("%s5,\n", read_file("tests.csv")));
    const json_t *calibration =
        run_json("calibrate cutting tests.csv --cross-validate no --method %s", methods[_i]);
    ASSERT_WARNS(calibration, "test '5' pulls the fit");
    ck_assert(json_is_true(value_at(calibration, "influence.4.outlier")));
    for (int i = 0; i < 4; i++)
        ck_assert(json_is_false(value_at(calibration, text_of("influence.%d.pulls", i))));
}
END_TEST

/* Slots at 0.1, 0.2 and 0.3 mm, whose means miss two straight lines by (1, -2, 1) N. The variance is 12 / 2,
 * Student's t is 4.3027, and at the middle feed a straight line is known to the root of a third of the
 * variance. */
START_TEST(bands_equal_those_of_a_straight_line)
{
    write_file("tests.csv", "fz,mean_fx,mean_fy\n0.1,-59,121\n0.2,-92,198\n0.3,-119,281\n");
    run_json("calibrate cutting tests.csv -o saved.json " SLOT);
    const json_t *middle = run_json("predict forces --fz 0.2 --calibration saved.json " SLOT);
    ASSERT_NEAR(number_at(middle, "bands.mean_fy_n.high"), 200 + 4.3027 * sqrt(6.0 / 3), 0.01);
    ck_assert(json_is_null(value_at(middle, "extrapolated")));
    const json_t *beyond = run_json("predict forces --fz 0.4 --calibration saved.json " SLOT);
    ASSERT_NEAR(number_at(beyond, "bands.mean_fy_n.low"), 360 - 4.3027 * sqrt(6 * (1.0 / 3 + 2)), 0.01);
    ck_assert_str_eq(text_at(beyond, "extrapolated"), "feed");

    /* Two depths share every error of the cutting power, so with no idle power their SPG has none. */
    const json_t *rows = value_at(run_json("predict power --diameter 10 --flutes 2 --ae 10 --rpm 3000 --fz "
                                           "0.2 --ap 2,3 --idle 0 --calibration saved.json"),
                                  "rows");
    ck_assert_double_gt(number_at(rows, "0.bands.power_w.high"), 1.01 * number_at(rows, "0.power_w"));
    ASSERT_NEAR(number_at(rows, "0.bands.spg.high") - number_at(rows, "0.bands.spg.low"), 0, 1e-9);
    rows = value_at(run_json("predict power --fz 0.1,0.3 --idle 300 --calibration saved.json " SLOT), "rows");
    ck_assert_double_gt(number_at(rows, "0.bands.spg.high"), 1.005 * number_at(rows, "0.spg"));
}
END_TEST

/* A tooth that rubs over its whole arc leaves a slot's mean force that of no runout. */
START_TEST(a_rubbing_tooth_keeps_its_edge_force)
{
    const char *cut = SLOT "--fz 0.05 --ktc 800 --krc 200 --kte 25 --kre 20 --runout 15um";
    double plain_n = 2 * 2 * (800 * 0.05 / 4 + 25 / M_PI);
    ASSERT_PERCENT(number_at(run_json("predict forces %s --rubbing 0.1", cut), "mean_n.1"), plain_n, 0.02);
    ck_assert_double_lt(number_at(run_json("predict forces %s", cut), "mean_n.1"), 0.97 * plain_n);
}
END_TEST

START_TEST(a_saved_calibration_predicts_its_own_cuts_and_knows_them)
{
    record_feeds("--runout 10um");
    run_json("calibrate cutting tests.csv --runout fit --axes 'Fx Fy' --cross-validate no -o saved.json");
    write_file("tests.csv", "id,role,ktc\n1,calibrate,500\n2,validate,500\n");
    const json_t *results = run_json("report tests.csv -o report --calibration saved.json");
    ASSERT_NEAR(number_at(results, "tests.0.comparisons.max_resultant_n.error_percent"), 0, 1);
    ck_assert_str_eq(text_at(results, "verdict.result"), "unvalidated");
    ASSERT_WARNS(results, "leave --calibration out");
}
END_TEST

START_TEST(the_only_recording_is_not_left_out_of_a_fit_of_runout)
{
    run_json(SIM "-o 1.wav --runout 5um --fz 0.1 --krc 0 --kre 0 " SLOT);
    write_file("tests.csv", "id,fz,mean_fx,mean_fy\n1,0.1,,\n2,0.05,0,61.8\n3,0.2,0,197.6\n");
    const json_t *way = value_at(run_json("calibrate cutting tests.csv --runout fit --axes 'Fx Fy' " SLOT),
                                 "cross_validation.0");
    ASSERT_NEAR(number_at(way, "left_out"), 2, 0);
    ck_assert(json_is_null(value_at(way, "peak_rms_percent")));
}
END_TEST

void add_waveform_tests(Suite *suite)
{
    TCase *tests = new_case(suite, "waveform");
    ADD_TESTS(tests, kienzles_law_gives_the_closed_form_of_a_slot, bands_equal_those_of_a_straight_line,
              a_rubbing_tooth_keeps_its_edge_force, a_saved_calibration_predicts_its_own_cuts_and_knows_them,
              the_only_recording_is_not_left_out_of_a_fit_of_runout);
    tcase_add_loop_test(tests, a_single_cut_calibrates, 0, 3);
    ADD_LOOP(tests, a_negative_coefficient_is_reported_and_bounds_hold_it_at_zero, methods);
    ADD_LOOP(tests, a_power_law_is_found_and_leaving_tests_out_prefers_it, methods);
    ADD_LOOP(tests, a_left_out_error_is_that_of_a_validation_test, methods);
    ADD_LOOP(tests, an_outlier_is_named, methods);
}
