/* What the user gives beside a study: saved calibrations, coefficients and conditions. */
#include <sys/stat.h>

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

void add_given_models_tests(Suite *suite)
{
    TCase *tests = new_case(suite, "given models");
    tcase_add_loop_test(tests, calibrations_of_one_name_keep_their_checksums_and_labels, 0, 2);
}
