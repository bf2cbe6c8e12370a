/* Which cut of a file a test is, and what a test that is not trusted may do. The truth is the simulator's Ktc
 * of 905. */
#include "tests/suites.h"

#define CUTTER "--diameter 12 --flutes 3 --helix 30 --rpm 4500 --ap 3 --ae 12"

/* Four passes of 2 s each, with their air, one after another in passes.csv. The last one is also in
 * ramp.csv, where its depth grows and falls all the way. */
static void record_passes(void)
{
    for (int i = 1; i <= 4; i++)
        run_json(
            "record sim -o p%d.wav --fast --rate 5000 --duration 2 --drift 0 --feed %d --idle 500 " CUTTER, i,
            400 * i);
    run_python(
        "import numpy as n; from scipy.io import wavfile\n"
        "def save(name, x): n.savetxt(name, n.c_[n.arange(len(x)) / 5e3, x], '%.4f', ',', comments='',\n"
        "    header='t [s],Fx [N],Fy [N],Fz [N],P [W]')\n"
        "passes = [wavfile.read(f'p{i}.wav')[1] for i in (1, 2, 3, 4)]\n"
        "save('passes.csv', n.concatenate(passes))\n"
        "save('ramp.csv', passes[3] * n.interp(n.arange(10000), [1700, 5000, 8300], [.01, 1, .01])[:, "
        "None])\n"
        "print('{}')");
}

static const char *const choices[] = {
    "feed,force_file\n400,passes.csv\n800,passes.csv\n1200,passes.csv\n1600,passes.csv\n",
    "feed,force_file,cut\n1600,passes.csv,4\n400,passes.csv,1\n800,passes.csv,2\n",
    "feed,force_file,from,to\n400,passes.csv,0,2\n800,passes.csv,2,4\n1600,passes.csv,6,8\n",
    ("feed,force_file,steady_from,steady_to,zero_windows\n400,passes.csv,0.6,1.4,0:0.3\n"
     "800,passes.csv,2.6,3.4,2:2.3 3.7:4\n1600,passes.csv,6.6,7.4,\n"),
    /* A column of this name that is the user's own changes nothing. */
    "id,feed,Cut\np1,400,1\np2,800,2\np4,1600,3\n",
    "id,feed,Cut\np1,400,slot\np2,800,slot\np4,1600,slot\n",
};

START_TEST(every_way_of_naming_the_passes_gives_the_coefficient)
{
    record_passes();
    write_file("tests.csv", choices[_i]);
    for (int run_number = 0; run_number < 2; run_number++) {
        const json_t *results = run_json("report tests.csv -o report " CUTTER);
        ASSERT_PERCENT(number_at(results, "calibration.coefficients.ktc.value"), 905, 0.5);
        ck_assert(mentions(value_at(results, "warnings"), "matched with them in order") == (_i == 0));
    }
}
END_TEST

START_TEST(rows_that_cannot_be_matched_with_the_cuts_are_refused)
{
    record_passes();
    write_file("tests.csv", "feed,force_file\n400,passes.csv\n800,passes.csv\n1200,passes.csv\n");
    ASSERT_ENDS(run("calibrate cutting tests.csv " CUTTER), 1, "it holds 4 cuts; give each row its number");
}
END_TEST

/* Cutting power is Ktc times the removal rate, and a little more for the edges. */
START_TEST(the_power_is_that_of_the_same_cut)
{
    record_passes();
    write_file("tests.csv",
               "feed,force_file,power_file,cut\n400,passes.csv,passes.csv,1\n1200,passes.csv,passes.csv,3\n");
    const json_t *results = run_json("report tests.csv -o report " CUTTER);
    ASSERT_NEAR(number_at(results, "tests.1.power.cut"), 3, 0);
    double extra_w = number_at(results, "tests.1.comparisons.power_w.measured") -
                     number_at(results, "tests.0.comparisons.power_w.measured");
    ASSERT_PERCENT(extra_w, 0.905 * 3 * 12 * 800 / 60, 1);
    write_file("tests.csv", "id,feed,power_file,power_cut\np1,400,passes.csv,1\np3,1200,passes.csv,3\n");
    ASSERT_NEAR(number_at(run_json("report tests.csv -o report " CUTTER), "tests.1.power.cut"), 3, 0);
}
END_TEST

START_TEST(an_untrusted_test_feeds_no_fit_and_cannot_pass)
{
    record_passes();
    const char *sheet =
        "id,role,feed,force_file,steady_from,steady_to\np1,calibrate,400,,,\np2,calibrate,800,,,\n"
        "p3,validate,1200,,,\nramp,calibrate,1600,ramp.csv,,\n";
    write_file("tests.csv", sheet);
    struct outcome outcome = run("report tests.csv -o report --check --json " CUTTER);
    ck_assert_int_eq(outcome.status, 3);
    ASSERT_PERCENT(number_at(outcome.json, "calibration.coefficients.ktc.value"), 905, 0.5);
    ck_assert(json_is_false(value_at(outcome.json, "tests.3.trusted")));
    ck_assert_str_eq(text_at(outcome.json, "tests.3.status"), "unjudged");
    ck_assert_str_eq(text_at(outcome.json, "verdict.result"), "incomplete");
    ck_assert_str_eq(text_at(outcome.json, "notes.0.code"), "no-steady-part");
    ASSERT_HOLDS(text_at(outcome.json, "verdict.findings.0"), "such as ramp, cannot be trusted");
    ASSERT_HOLDS(read_file("report/report.html"), "cannot be trusted");
    ASSERT_HOLDS(read_file("report/summary.csv"), "trusted");

    write_file("tests.csv", replaced(sheet, "ramp.csv,,", "ramp.csv,0.97,1.03"));
    const json_t *results = run_json("report tests.csv -o report " CUTTER);
    ck_assert(json_is_true(value_at(results, "tests.3.trusted")) &&
              json_is_true(value_at(results, "tests.3.in_sample")));
}
END_TEST

void add_trust_tests(Suite *suite)
{
    TCase *tests = new_case(suite, "trust");
    ADD_LOOP(tests, every_way_of_naming_the_passes_gives_the_coefficient, choices);
    ADD_TESTS(tests, rows_that_cannot_be_matched_with_the_cuts_are_refused, the_power_is_that_of_the_same_cut,
              an_untrusted_test_feeds_no_fit_and_cannot_pass);
}
