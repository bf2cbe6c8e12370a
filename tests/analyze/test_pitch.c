/* Cutters whose teeth are spaced unequally. */
#include "tests/suites.h"

#define CUT "--diameter 10 --flutes 4 --ap 2 --rpm 3000 --direction up "
#define ALUMINIUM "--ktc 905 --krc 570 --kac 285 --kte 13 --kre 12 --kae 1 "

/* One straight tooth cuts at a time, and the one after the widest gap takes 100/90 of the feed. */
START_TEST(the_widest_gap_sets_the_peak_and_the_means_stay)
{
    const char *line = "predict forces " CUT ALUMINIUM "--helix 0 --ae 2";
    const json_t *unequal = run_json("%s --fz 0.09 --pitch-angles '80 100 80 100'", line);
    const json_t *equal = run_json("%s --fz 0.09", line);
    const json_t *heavier = run_json("%s --fz 0.1", line);
    ASSERT_PERCENT(number_at(unequal, "max_resultant_n"), number_at(heavier, "max_resultant_n"), 0.01);
    ASSERT_PERCENT(number_at(unequal, "mean_n.0"), number_at(equal, "mean_n.0"), 1e-6);
    ASSERT_PERCENT(number_at(unequal, "cutting_power_w"), number_at(equal, "cutting_power_w"), 1e-6);
}
END_TEST

START_TEST(a_plunging_tooth_takes_its_share_of_the_feed)
{
    const char *line =
        "predict forces --operation plunge --diameter 20 --step 1 --edge-angle 10 --ktc 905 --krc 0";
    const json_t *unequal = run_json("%s --flutes 2 --fz 0.09 --pitch-angles '160 200'", line);
    const json_t *heavier = run_json("%s --flutes 2 --fz 0.1", line);
    ASSERT_PERCENT(number_at(unequal, "max_resultant_n"), number_at(heavier, "max_resultant_n"), 0.01);
}
END_TEST

/* The widest gap leaves a cusp of (0.1 mm)² / (8 · 5 mm). */
START_TEST(the_widest_gap_leaves_the_highest_mark_on_the_wall)
{
    write_file("tests.csv", "id,waviness.wall\na,0.25\n");
    const json_t *result =
        run_json("report tests.csv -o out " CUT "--ae 2 --fz 0.09 --pitch-angles '80 100 80 100'");
    ASSERT_PERCENT(number_at(result, "tests.0.surfaces.0.comparisons.waviness_um.predicted"), 0.25, 2);
}
END_TEST

/* With this pitch, a runout at 130° is not the same as one at 40°. */
START_TEST(a_simulated_series_gives_its_runout_back)
{
    const char *cut = CUT "--helix 30 --ae 4 --pitch-angles '75 105 75 105'";
    write_file("tests.csv", "id,fz\nt1,0.04\nt2,0.08\nt3,0.12\n");
    for (int i = 1; i <= 3; i++)
        run_json("record sim --fast -o t%d.wav %s --fz %g --runout 0.008 --runout-angle 130", i, cut,
                 0.04 * i);
    const json_t *fit = run_json("calibrate cutting tests.csv %s --runout fit --cross-validate no", cut);
    ASSERT_PERCENT(number_at(fit, "coefficients.ktc.value"), 905, 1);
    ASSERT_NEAR(number_at(fit, "runout_mm"), 0.008, 0.0005);
    ASSERT_NEAR(number_at(fit, "runout_angle_deg"), 130, 5);
    ck_assert(!mentions(value_at(fit, "warnings"), "flutes"));
    ASSERT_WARNS(run_json("calibrate cutting tests.csv"), "give pitch_angles");
}
END_TEST

START_TEST(angles_that_do_not_fit_the_cutter_are_refused)
{
    const char *line = "predict forces " CUT ALUMINIUM "--helix 0 --ae 2 --fz 0.1 --pitch-angles";
    ASSERT_ENDS(run("%s '120 120 120'", line), 1, "one for each of the 4 flutes");
    ASSERT_ENDS(run("%s '80 100 80 103'", line), 1, "add up to 363°");
    ASSERT_ENDS(run("%s '80 100 80 101'", line), 0, "");
    ASSERT_ENDS(run("%s 80,100,80,100", line), 1, "with spaces between them");
}
END_TEST

void add_pitch_tests(Suite *suite)
{
    ADD_TESTS(new_case(suite, "pitch"), the_widest_gap_sets_the_peak_and_the_means_stay,
              a_plunging_tooth_takes_its_share_of_the_feed,
              the_widest_gap_leaves_the_highest_mark_on_the_wall, a_simulated_series_gives_its_runout_back,
              angles_that_do_not_fit_the_cutter_are_refused);
}
