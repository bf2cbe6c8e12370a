/* A ball's scallop, R - sqrt(R^2 - s^2/4), gives the expected values. */
#include "tests/suites.h"

#define BALL "predict scallop --tool ball "

START_TEST(lists_and_ranges_make_every_combination)
{
    const json_t *result = run_json(BALL "--diameter 10mm,0.5in --stepover 100:300:100um,1");
    static const double stepovers_mm[] = { 0.1, 0.2, 0.3, 1 };
    ck_assert_uint_eq(json_array_size(value_at(result, "rows")), 8);
    for (size_t i = 0; i < 8; i++) {
        const json_t *row = value_at(result, text_of("rows.%zu", i));
        double radius_mm = i < 4 ? 5 : 6.35;
        ASSERT_NEAR(number_at(row, "stepover"), stepovers_mm[i % 4], 1e-15);
        ASSERT_PERCENT(number_at(row, "scallop_um"),
                       1000 * (radius_mm - sqrt(radius_mm * radius_mm - pow(stepovers_mm[i % 4], 2) / 4)),
                       1e-4);
    }
    ASSERT_HOLDS(run(BALL "--diameter 10 --stepover 8:6:2 --csv").out, "\n8,2000,8,");
    ASSERT_HOLDS(run(BALL "--diameter 10 --stepover 8:6:2").out, "stepover [mm]  scallop [µm]");
    run_json(BALL "--diameter 10 --stepover 6,8 -o table.csv");
    ASSERT_HOLDS(read_file("table.csv"), "\n6,1000,6,");
}
END_TEST

START_TEST(an_impossible_point_fails_alone)
{
    struct outcome outcome = run(BALL "--diameter 10 --stepover 6,12 --json");
    ASSERT_ENDS(outcome, 3, "case 2 could not be evaluated");
    ASSERT_PERCENT(number_at(outcome.json, "rows.0.scallop_um"), 1000, 1e-4);
    ASSERT_HOLDS(text_at(outcome.json, "rows.1.error"), "stepover (12 mm)");
}
END_TEST

static const struct {
    const char *value, *message;
} bad_sweeps[] = {
    { "1:2", "from:to:step" },    { "1:2:0", "from:to:step" }, { "1:0.1:1.5", "the order is from:to:step" },
    { "0,05", "decimal point" },  { "1,,2", "not a number" },  { "1,2,5um", "give each its unit" },
    { "-1:1:1", "out of range" }, { "1:900:1e-9", "points" },
};

START_TEST(bad_sweeps_are_refused)
{
    ASSERT_ENDS(run(BALL "--diameter 10 --stepover=%s", bad_sweeps[_i].value), 2, bad_sweeps[_i].message);
}
END_TEST

#define LOOP "--diameter 10 --slot-width 20 --step 1 --flutes 4 --rpm 2000 --feed 600 --ap 6 "
#define FILLET "--diameter 12 --corner-radius 2 --ap 0.2 --scallop 0.01 --flutes 2 --rpm 1400 --feed 260 "

static const struct {
    const char *words, *shown;
} figures[] = {
    { "trochoid " LOOP, "Imprints on the floor" },
    { "trochoid " LOOP "--aspect 0.5:1:0.25", "waviness exit" },
    { "forces --operation trochoidal --helix 0 --ktc 900 " LOOP, "Peak resultant" },
    { "scallop --tool ball --diameter 10 --stepover 1", "Machined surface" },
    { "scallop pass.csv --diameter 10 --corner-radius 1 --stepover 1", "Along the pass" },
    { "orientation " FILLET "--lead 10", "Friction distance" },
    { "power --diameter 10 --ae 10 --flutes 2 --rpm 2000 --km 2 --idle 400 --ap 1:4:1 --fz 0.1:0.4:0.1",
      "mrr per power" },
    { "orientation " FILLET "--lead 5:20:5 --tilt 0,7", "tilt 7" },
    { "removal " FILLET "--lead 10 --km 1", "after the next" },
    /* The label of an isoline, which no axis has. */
    { "scallop --tool ball --diameter 10:13:1 --stepover 1:2:0.25", ">50<" },
};

START_TEST(each_model_draws_its_figure)
{
    write_file("pass.csv", "position,lead,surface_radius\n100,5,flat\n110,10,80\n120,20,-300\n");
    ck_assert(!mentions(value_at(run_json("predict %s --plot figure.svg", figures[_i].words), "warnings"),
                        "figure"));
    ASSERT_HOLDS(read_file("figure.svg"), figures[_i].shown);
}
END_TEST

START_TEST(a_feed_far_outside_the_calibration_draws_a_warning)
{
    const char *words = text_of(
        "predict forces --calibration '%s' --diameter 12 --flutes 3 --helix 30 --rpm 4500 --ap 3 --ae 12",
        project_file("tests/fixtures/calibration-1.json"));
    ASSERT_WARNS(run_json("%s --fz 0.8", words), "far outside");
    ck_assert(!mentions(value_at(run_json("%s --fz 0.08", words), "warnings"), "far outside"));
}
END_TEST

void add_sweeps_tests(Suite *suite)
{
    TCase *tests = new_case(suite, "sweeps");
    ADD_TESTS(tests, lists_and_ranges_make_every_combination, an_impossible_point_fails_alone,
              a_feed_far_outside_the_calibration_draws_a_warning);
    ADD_LOOP(tests, bad_sweeps_are_refused, bad_sweeps);
    ADD_LOOP(tests, each_model_draws_its_figure, figures);
}
