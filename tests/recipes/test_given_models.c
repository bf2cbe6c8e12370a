/* What the user gives beside a study: saved calibrations, coefficients and conditions. */
#include <sys/stat.h>

#include "analyze/models/force_model.h"
#include "analyze/models/idle_model.h"
#include "formats/study/keys.h"
#include "tests/suites.h"

#define SLOT "--diameter 12 --flutes 3 --helix 30 --rpm 4500 --ap 3 --ae 12"

/* Saves a Kienzle fit to typed means. */
static void calibrate_kienzle(const char *path)
{
    write_file("means.csv", "feed,mean_fx,mean_fy,mean_fz\n400,-72,97,29\n800,-110,158,50\n"
                            "1200,-142,211,69\n1600,-170,258,86\n");
    run_json("calibrate cutting means.csv --model kienzle -o %s " SLOT, path);
}

START_TEST(calibrations_of_one_name_keep_their_checksums_and_labels)
{
    ck_assert(mkdir("cutting", 0700) == 0 && mkdir("idle", 0700) == 0);
    calibrate_kienzle("cutting/cal.json");
    write_file("idle/cal.json", "{\"format_version\": 1, \"simulated\": true, \"polynomial_w\": [500]}");
    const char *const folders[] = { "cutting", "idle" };
    const json_t *results = run_json("report means.csv -o report --calibration %s/cal.json "
                                     "--calibration %s/cal.json " SLOT,
                                     folders[_i], folders[1 - _i]);
    ck_assert(json_is_true(value_at(results, "simulated")));
    ck_assert_str_eq(text_at(results, text_of("inputs.%d.kind", 1 + _i)), "calibration");
    ck_assert_str_eq(text_at(results, text_of("inputs.%d.kind", 2 - _i)), "simulated calibration");
    ck_assert_str_ne(text_at(results, "inputs.1.sha256"), text_at(results, "inputs.2.sha256"));
}
END_TEST

#define OWN_MODEL " --ktc 905 --krc 570 --kac 280 --kte 13 --kre 12 --kae 1"

/* The mean cross-feed force of a slot is N a (Ktc fz / 4 + Kte / pi): Altintas, Manufacturing Automation. */
START_TEST(every_command_takes_the_users_own_model_whole)
{
    const double mean_fy_n = 3 * 3 * (905 * 0.1 / 4 + 13 / M_PI);
    calibrate_kienzle("cal.json");
    const json_t *predicted = run_json("predict forces --calibration cal.json --fz 0.1 " SLOT OWN_MODEL);
    ASSERT_PERCENT(number_at(predicted, "mean_n.1"), mean_fy_n, 0.01);
    ASSERT_WARNS(predicted, "not those of --calibration");

    write_file("tests.csv", "feed_per_tooth,mean_fy\n0.1,240\n");
    const json_t *results = run_json("report tests.csv -o report --calibration cal.json " SLOT OWN_MODEL);
    ASSERT_PERCENT(number_at(results, "tests.0.comparisons.mean_fy_n.predicted"), mean_fy_n, 0.01);
    const json_t *ranked = run_json("rank --calibration cal.json --fz 0.1,0.2 " SLOT OWN_MODEL);
    ASSERT_PERCENT(number_at(ranked, "tests.0.max_force_n"), number_at(predicted, "max_resultant_n"), 0.01);
}
END_TEST

START_TEST(a_part_of_a_model_is_not_mixed_into_a_calibration)
{
    calibrate_kienzle("cal.json");
    double whole_n = number_at(run_json("predict forces --calibration cal.json --fz 0.1 " SLOT), "mean_n.1");
    const json_t *predicted = run_json("predict forces --calibration cal.json --fz 0.1 --mc 0 " SLOT);
    ASSERT_NEAR(number_at(predicted, "mean_n.1"), whole_n, 0);
    ASSERT_WARNS(predicted, "mc is not used");
    ASSERT_WARNS(run_json("rank --calibration cal.json --fz 0.1,0.2 --kte 9 " SLOT), "kte is not used");
}
END_TEST

START_TEST(rank_names_only_a_calibration_that_there_is)
{
    calibrate_kienzle("cal.json");
    ASSERT_LACKS(run("rank --fz 0.1,0.2 --idle 500 " SLOT OWN_MODEL).err, "calibration");
    write_file("tests.csv", "diameter,flutes,rpm,ap,ae,feed,mean_fx,mean_fy\n12,3,4500,3,12,400,-72,97\n"
                            "12,3,4500,3,12,800,-110,158\n");
    const char *warnings = run("rank tests.csv --fz 0.1,0.2 --idle 500 " SLOT OWN_MODEL).err;
    ASSERT_LACKS(warnings, "--calibration");
    ASSERT_HOLDS(warnings, "not those fitted to the sheet");
}
END_TEST

START_TEST(a_choice_that_contradicts_the_recording_is_named)
{
    run_json(
        "record sim -o cut.wav --fast --duration 2 --diameter 12 --flutes 3 --helix 30 --rpm 4500 --ap 3 "
        "--ae 6 --fz 0.1 --direction down --tool flat");
    ASSERT_WARNS(run_json("forces cut.wav --direction up"),
                 "direction is given as up, which is used, but the file was recorded with down");
    ASSERT_WARNS(run_json("forces cut.wav --tool ball"), "recorded with flat");
    ASSERT_WARNS(run_json("forces cut.wav --rpm 4507"), "recorded with 4500");
    ASSERT_QUIET(run_json("forces cut.wav --direction climb --rpm 4504"));
}
END_TEST

/* A saved fit must be one that a user could type. */
START_TEST(fits_keep_within_the_ranges_of_their_keys)
{
    ck_assert(mill_keys[MILL_KEY_MC].minimum == MILL_EXPONENT_LOWEST &&
              mill_keys[MILL_KEY_MC].maximum == MILL_EXPONENT_HIGHEST);
    ck_assert(mill_keys[MILL_KEY_EFFICIENCY].minimum == MILL_EFFICIENCY_LOWEST &&
              mill_keys[MILL_KEY_EFFICIENCY].maximum == MILL_EFFICIENCY_HIGHEST);
}
END_TEST

void add_given_models_tests(Suite *suite)
{
    TCase *tests = new_case(suite, "given models");
    tcase_add_loop_test(tests, calibrations_of_one_name_keep_their_checksums_and_labels, 0, 2);
    ADD_TESTS(tests, fits_keep_within_the_ranges_of_their_keys, every_command_takes_the_users_own_model_whole,
              a_part_of_a_model_is_not_mixed_into_a_calibration, rank_names_only_a_calibration_that_there_is,
              a_choice_that_contradicts_the_recording_is_named);
}
