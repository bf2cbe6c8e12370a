#include "tests/calibrate/taps.h"
#include "tests/suites.h"

#define CUT "--fast --ae 2 --rpm 5000 --helix 15 --rate 25000 --duration 1.5 "
#define RINGING "--ringing '1000 800' --damping 0.05 "

/* A mode's gain is 1/(2 damping) at its top, and passes 1.1 at sqrt(1 - 1/1.1) of its frequency. */
START_TEST(taps_give_the_closed_form_of_each_mode)
{
    write_taps("taps.csv");
    const json_t *response = run_json("calibrate dynamometer taps.csv --plot response.svg");
    ck_assert_uint_eq(json_array_size(value_at(response, "axes")), 2);
    for (int axis = 0; axis < 2; axis++) {
        const json_t *entry = value_at(response, text_of("axes.%d", axis));
        double mode_hz = axis == 0 ? 1000 : 800;
        ASSERT_NEAR(number_at(entry, "taps"), 5, 0);
        ASSERT_PERCENT(number_at(entry, "natural_frequency_hz"), mode_hz, 1);
        ASSERT_PERCENT(number_at(entry, "peak_gain"), 1 / (2 * TAPPED_DAMPING), 4);
        ASSERT_PERCENT(number_at(entry, "usable_bandwidth_hz"), mode_hz * sqrt(1 - 1 / 1.1), 6);
        ck_assert_double_gt(number_at(entry, "coherent_to_hz"), 2 * mode_hz);
    }
    ck_assert(json_is_true(value_at(response, "simulated")));
    ASSERT_HOLDS(read_file("response.svg"), "oherence");
}
END_TEST

/* The same cut on a rigid dynamometer is the truth. */
START_TEST(a_response_takes_the_ringing_out_of_a_recording)
{
    write_taps("taps.csv");
    run_json("calibrate dynamometer taps.csv -o response.json");
    run_json("record sim -o rigid.wav " CUT);
    run_json("record sim -o rings.wav " CUT RINGING);
    double truth_n = number_at(run_json("forces rigid.wav"), "cuts.0.max_resultant_n");
    ck_assert_double_gt(number_at(run_json("forces rings.wav"), "cuts.0.max_resultant_n"), 1.2 * truth_n);
    const json_t *compensated = run_json("forces rings.wav --dynamometer response.json");
    ASSERT_PERCENT(number_at(compensated, "cuts.0.max_resultant_n"), truth_n, 4);
    ASSERT_WARNS(compensated, "no taps for channel Fz");

    write_file(
        "tests.csv",
        "force_file,dynamometer,ktc,krc,kac,kte,kre,kae\nrings.wav,response.json,905,570,285,13,12,1\n");
    const json_t *results = run_json("report tests.csv -o report");
    ASSERT_NEAR(number_at(results, "tests.0.comparisons.max_resultant_n.error_percent"), 0, 4);
    ASSERT_HOLDS(read_file("report/report.html"), "response.json");
}
END_TEST

START_TEST(what_is_no_tap_or_no_response_is_refused)
{
    run_json("record sim -o cut.wav " CUT);
    ASSERT_ENDS(run("calibrate dynamometer cut.wav"), 1, "--hammer");
    ASSERT_ENDS(run("calibrate dynamometer cut.wav --hammer Fz --axes 'Fx Fy'"), 1, "no tap stands out");
    ASSERT_ENDS(run("forces cut.wav --dynamometer '%s'", project_file("tests/fixtures/calibration-1.json")),
                1, "calibrate dynamometer");
    ASSERT_ENDS(run("forces cut.wav --dynamometer absent.json"), 1, "absent.json");
}
END_TEST

static const char *const methods[] = { "mean", "waveform" };

START_TEST(the_cuts_alone_give_the_simulated_modes)
{
    for (int i = 1; i <= 4; i++)
        run_json("record sim -o %d.wav --fz %g --seed %d " CUT RINGING, i, 0.04 * i, i);
    write_file("tests.csv", "id,role\n1,calibrate\n2,calibrate\n3,validate\n4,calibrate\n");
    const json_t *results =
        run_json("report tests.csv -o report --dynamometer fit --cross-validate no --method %s", methods[_i]);
    const json_t *modes = value_at(results, "calibration.modes");
    ck_assert_uint_eq(json_array_size(modes), 2);
    ASSERT_PERCENT(number_at(modes, "0.frequency_hz"), 1000, 0.5);
    ASSERT_PERCENT(number_at(modes, "1.frequency_hz"), 800, 0.5);
    ASSERT_PERCENT(number_at(modes, "1.damping"), 0.05, 10);
    ASSERT_NEAR(number_at(results, "tests.2.comparisons.max_resultant_n.error_percent"), 0, 1);
    ASSERT_LACKS(read_file("report/report.html"), "seems to be ringing");
}
END_TEST

START_TEST(a_rigid_dynamometer_gets_no_mode)
{
    for (int i = 1; i <= 3; i++)
        run_json("record sim -o %d.wav --fz %g --seed %d --runout 6um " CUT, i, 0.04 * i, i);
    write_file("tests.csv", "id,runout\n1,fit\n2,fit\n3,fit\n");
    const json_t *calibration = run_json(
        "calibrate cutting tests.csv --dynamometer fit --cross-validate no --method %s", methods[_i]);
    ck_assert_uint_eq(json_array_size(value_at(calibration, "modes")), 0);
    ck_assert(json_is_null(value_at(calibration, "rubbing_mm")));
}
END_TEST

START_TEST(a_response_that_ends_early_asks_for_a_bandwidth)
{
    write_file("short.json", "{\"format_version\": 1, \"axes\": [{\"axis\": \"Fy\", \"channel\": \"Fy\", "
                             "\"response\": {\"frequency_hz\": [0, 200, 400, 600], \"real\": [1, 1, 1, 1], "
                             "\"imaginary\": [0, 0, 0, 0], \"coherence\": [1, 1, 1, 0]}}]}");
    run_json("record sim -o cut.wav " CUT);
    ASSERT_WARNS(run_json("forces cut.wav --dynamometer short.json"), "set bandwidth to 320");
    ck_assert(
        !mentions(value_at(run_json("forces cut.wav --dynamometer short.json --bandwidth 320"), "warnings"),
                  "set bandwidth"));
}
END_TEST

void add_dynamometer_tests(Suite *suite)
{
    TCase *tests = new_case(suite, "dynamometer");
    ADD_TESTS(tests, taps_give_the_closed_form_of_each_mode, a_response_takes_the_ringing_out_of_a_recording,
              what_is_no_tap_or_no_response_is_refused, a_response_that_ends_early_asks_for_a_bandwidth);
    ADD_LOOP(tests, the_cuts_alone_give_the_simulated_modes, methods);
    ADD_LOOP(tests, a_rigid_dynamometer_gets_no_mode, methods);
}
