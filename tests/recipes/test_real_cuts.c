/* Real recordings, read in place. docs/accuracy.md credits them. */
#include "tests/suites.h"

#define SLOTS "forces/slot-feed-series/"

/* The values in the script of the series' author. */
START_TEST(five_feeds_give_their_authors_coefficients)
{
    static const char *const names[] = { "ktc", "krc", "kac", "kte", "kre", "kae" };
    static const double published[] = { 958.86, 250.86, 146.36, 15.76, 19.43, 18.21 };
    const json_t *calibration = run_json("calibrate cutting '%s'", real_file(SLOTS "all-feeds.csv"));
    for (size_t k = 0; k < MILL_COUNT(names); k++)
        ASSERT_PERCENT(number_at(calibration, text_of("coefficients.%s.value", names[k])), published[k], 0.2);
    /* From numpy's straight lines through the files' means. */
    ASSERT_NEAR(number_at(calibration, "r_squared.0"), 0.865, 0.002);
    ASSERT_NEAR(number_at(calibration, "r_squared.2"), 0.786, 0.002);
    ASSERT_WARNS(calibration, "set runout to fit");
}
END_TEST

/* The runout is that of a separate prototype, and the fit without it is numpy's. */
START_TEST(both_validation_peaks_are_predicted_within_8_percent)
{
    const json_t *results = run_json("report '%s' -o report", real_file(SLOTS "tests.csv"));
    ASSERT_NEAR(number_at(results, "tests.1.comparisons.max_resultant_n.error_percent"), 0, 8);
    ASSERT_NEAR(number_at(results, "tests.3.comparisons.max_resultant_n.error_percent"), 0, 8);
    ASSERT_NEAR(number_at(results, "calibration.runout_mm"), 0.012, 0.001);
    ASSERT_PERCENT(number_at(results, "calibration.without_runout.coefficients.krc.value"), 257.932, 0.2);
    ASSERT_WARNS(results, "moves Krc from 258");
    ck_assert_str_eq(text_at(results, "verdict.result"), "pass");
}
END_TEST

/* Averaged synchronously with numpy, over x and y. */
START_TEST(peaks_equal_those_of_a_separate_average)
{
    static const double peaks_n[] = { 221.7, 309.7, 377.4, 435.0, 519.0 };
    for (size_t i = 0; i < MILL_COUNT(peaks_n); i++) {
        const char *path = real_file(text_of(SLOTS "6-n6000f%zuap3ae25.csv", 300 * (i + 1)));
        const json_t *cut = value_at(
            run_json("forces '%s' --axes 'Fy Fx' --rpm 6000 --flutes 2 --bandwidth 650", path), "cuts.0");
        ASSERT_PERCENT(number_at(cut, "max_resultant_n"), peaks_n[i], 1);
        ASSERT_NEAR(number_at(cut, "rpm"), 5999.7, 0.3);
        ck_assert_uint_eq(json_array_size(value_at(cut, "warnings")), 1);
    }
}
END_TEST

START_TEST(wrong_axes_are_named_and_fail_the_report)
{
    const char *sheet = replaced(read_file(real_file(SLOTS "tests.csv")), "Fy Fx Fz", "");
    write_file("tests.csv", replaced(sheet, "6-n6000", real_file(SLOTS "6-n6000")));
    struct outcome outcome = run("report tests.csv -o report --json");
    ASSERT_HOLDS(outcome.err, "axes = 'Fy Fx Fz'");
    ck_assert_str_eq(text_at(outcome.json, "verdict.result"), "fail");
    ck_assert_double_lt(number_at(outcome.json, "calibration.coefficients.ktc.value"), 0);
}
END_TEST

/* Means, peaks and the fit from numpy. */
START_TEST(volts_with_no_header_and_two_axes_run)
{
    const json_t *results = run_json("report '%s' -o report", real_file("forces/immersion-al6061/tests.csv"));
    ASSERT_PERCENT(number_at(results, "tests.0.comparisons.mean_fy_n.measured"), 248.49, 0.5);
    ASSERT_PERCENT(number_at(results, "tests.1.comparisons.max_resultant_n.measured"), 1771, 1);
    ASSERT_PERCENT(number_at(results, "calibration.coefficients.ktc.value"), 653.8, 2);
    ck_assert(json_is_null(value_at(results, "calibration.coefficients.kac.value")));
    ck_assert_str_eq(text_at(results, "verdict.result"), "unvalidated");
    ASSERT_WARNS(run_json("forces '%s' --axes 'col3 col2' --scale 200 --rpm 1200 --flutes 4",
                          real_file("forces/immersion-al6061/DM_4mm_1_4C.dat")),
                 "shows 2 flutes");
}
END_TEST

/* The one real recording with air: the cut lasts from about 1.0 to 5.2 s, and Fz's zero moves from -15.4 N to
 * +5.5 N. */
START_TEST(a_real_cut_is_found_between_its_air)
{
    const json_t *result = run_json("forces '%s' --rpm 1060", real_file("formats/lvm/turning-f416_a100.lvm"));
    ck_assert_uint_eq(json_array_size(value_at(result, "cuts")), 1);
    ASSERT_NEAR(number_at(result, "cuts.0.start_s"), 1.0, 0.15);
    ASSERT_NEAR(number_at(result, "cuts.0.end_s"), 5.2, 0.15);
    ASSERT_NEAR(number_at(result, "cuts.0.zero_n.2"), (-15.4 + 5.5) / 2, 3);
    ck_assert_str_eq(text_at(result, "cuts.0.zero_from"), "air on both sides");
}
END_TEST

/* With their author's coefficients. The mean is numpy's over 13 whole revolutions; over the file it is 95.0.
 */
START_TEST(bull_nose_peaks_are_within_11_percent_with_nothing_fitted)
{
    const json_t *results =
        run_json("report '%s' -o report", real_file("forces/bullnose-depth-series/tests.csv"));
    for (int i = 0; i < 5; i++)
        ASSERT_NEAR(number_at(results, text_of("tests.%d.comparisons.max_resultant_n.error_percent", i)), 0,
                    11);
    ASSERT_NEAR(number_at(results, "tests.2.comparisons.mean_fx_n.measured"), -93.4, 0.3);
}
END_TEST

/* Its air hums at 50 Hz. */
START_TEST(with_no_tool_described_the_cut_is_found_and_its_air_is_none)
{
    const char *path = real_file("formats/lvm/turning-f416_a100.lvm");
    const json_t *result = run_json("forces '%s'", path);
    ck_assert_uint_eq(json_array_size(value_at(result, "cuts")), 1);
    ASSERT_PERCENT(number_at(result, "cuts.0.drift_n_s.2"), (5.5 + 15.4) / 6, 30);
    run_json("convert '%s' air.csv --to 0.9", path);
    ck_assert_uint_eq(json_array_size(value_at(run_json("forces air.csv"), "cuts")), 0);
}
END_TEST

static const json_t *report_slots(const char *bandwidth, const char *flags)
{
    const char *sheet =
        replaced(read_file(real_file("forces/slot-feed-series/tests.csv")), ",650", bandwidth);
    write_file("tests.csv", replaced(sheet, "6-n", text_of("%s/6-n", real_file("forces/slot-feed-series"))));
    return run_json("report tests.csv -o report --cross-validate no %s", flags);
}

static void assert_validation_peaks(const json_t *results, double percent)
{
    ASSERT_NEAR(number_at(results, "tests.1.comparisons.max_resultant_n.error_percent"), 0, percent);
    ASSERT_NEAR(number_at(results, "tests.3.comparisons.max_resultant_n.error_percent"), 0, percent);
}

START_TEST(waveforms_predict_both_validation_peaks_within_5_percent)
{
    const json_t *results = report_slots(",650", "--method waveform");
    assert_validation_peaks(results, 5);
    ASSERT_WARNS(results, "Krc is negative");
}
END_TEST

/* A separate prototype found modes near 1000 Hz in x and 790 Hz in y, and none in z. */
START_TEST(fitted_modes_predict_them_within_13_percent_at_full_bandwidth)
{
    ASSERT_WARNS(report_slots(",", ""), "ringing near 800 Hz");
    for (int by_waveform = 0; by_waveform < 2; by_waveform++) {
        const json_t *results =
            report_slots(",", by_waveform ? "--dynamometer fit --method waveform" : "--dynamometer fit");
        assert_validation_peaks(results, 13);
        ck_assert_uint_eq(json_array_size(value_at(results, "calibration.modes")), 2);
        ASSERT_PERCENT(number_at(results, "calibration.modes.0.frequency_hz"), 1000, 3);
        ASSERT_PERCENT(number_at(results, "calibration.modes.1.frequency_hz"), 790, 3);
    }
}
END_TEST

/* The axes are those of the script of the series' author. */
START_TEST(with_nothing_chosen_by_hand_they_are_within_8_percent_at_full_bandwidth)
{
    const char *sheet = "id,role,force_file,feed\n";
    for (int feed = 300; feed <= 1500; feed += 300) {
        const char *path = real_file(text_of(SLOTS "6-n6000f%dap3ae25.csv", feed));
        sheet =
            text_of("%sf%d,%s,%s,%d\n", sheet, feed, feed % 600 == 0 ? "validate" : "calibrate", path, feed);
    }
    write_file("tests.csv", sheet);
    const json_t *results = run_json("report tests.csv --auto --cross-validate no -o report --diameter 25 "
                                     "--flutes 2 --helix 45 --rpm 6000 --ap 3 --ae 25");
    ck_assert_str_eq(text_at(results, "calibration.chosen.axes"), "Fy Fx Fz");
    assert_validation_peaks(results, 8);
}
END_TEST

void add_real_cuts_tests(Suite *suite)
{
    ADD_TESTS(new_case_of_real_data(suite, "real cuts"), five_feeds_give_their_authors_coefficients,
              both_validation_peaks_are_predicted_within_8_percent, peaks_equal_those_of_a_separate_average,
              wrong_axes_are_named_and_fail_the_report, volts_with_no_header_and_two_axes_run,
              a_real_cut_is_found_between_its_air, bull_nose_peaks_are_within_11_percent_with_nothing_fitted,
              with_no_tool_described_the_cut_is_found_and_its_air_is_none,
              waveforms_predict_both_validation_peaks_within_5_percent,
              fitted_modes_predict_them_within_13_percent_at_full_bandwidth,
              with_nothing_chosen_by_hand_they_are_within_8_percent_at_full_bandwidth);
}
