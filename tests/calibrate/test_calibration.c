#include "calibrate/least_squares.h"
#include "tests/suites.h"

#define SLOT "--diameter 10 --flutes 2 --ap 2 --ae 10"

static const char *const names[] = { "ktc", "krc", "kac", "kte", "kre", "kae" };
static const double truth[] = { 796, 169, -222, 27.7, 30.8, -1.4 };

/* A row of typed means for SLOT, from the closed form of a full slot. */
static const char *slot_row(const char *id, double feed_mm, double size)
{
    double edge_mm = 2 * 2 * size;
    return text_of("%s,%g,%.6f,%.6f,%.6f", id, feed_mm, -edge_mm * (truth[1] * feed_mm / 4 + truth[4] / M_PI),
                   edge_mm * (truth[0] * feed_mm / 4 + truth[3] / M_PI),
                   edge_mm * (truth[2] * feed_mm / M_PI + truth[5] / 2));
}

static void write_slots(const char *header, double size)
{
    write_file("tests.csv", text_of("%s\n%s\n%s\n%s\n", header, slot_row("a", 0.035, size),
                                    slot_row("b", 0.08, size), slot_row("c", 0.17, size)));
}

static void assert_truth(const json_t *calibration, double percent)
{
    for (size_t k = 0; k < MILL_COUNT(names); k++)
        ASSERT_PERCENT(number_at(calibration, text_of("coefficients.%s.value", names[k])), truth[k], percent);
}

START_TEST(typed_slot_means_give_back_their_coefficients)
{
    write_slots("id,fz,mean_fx,mean_fy,mean_fz", 1);
    const json_t *calibration = run_json("calibrate cutting tests.csv " SLOT);
    assert_truth(calibration, 0.001);
    ASSERT_NEAR(number_at(calibration, "r_squared.1"), 1, 1e-9);
    ASSERT_QUIET(calibration);
}
END_TEST

/* The textbook formulas of a straight line, with Student's t for 3 degrees of freedom from a table. */
START_TEST(intervals_equal_those_of_a_straight_line)
{
    static const double matrix[] = { 1, 1, 1, 2, 1, 3, 1, 4, 1, 5 };
    static const double observed[] = { 2, 4, 5, 4, 5 };
    struct mill_linear_fit fit;
    ASSERT_OK(mill_least_squares(&(struct mill_linear_problem){ matrix, observed, 5, 2 }, &fit, &fault));
    ASSERT_NEAR(fit.value[0], 2.2, 1e-12);
    ASSERT_NEAR(fit.value[1], 0.6, 1e-12);
    ASSERT_PERCENT(fit.half_width[1], 3.1824 * sqrt(2.4 / 3 / 10), 0.01);
    ASSERT_PERCENT(fit.half_width[0], 3.1824 * sqrt(2.4 / 3 * (1.0 / 5 + 9.0 / 10)), 0.01);
}
END_TEST

START_TEST(intervals_hold_the_truth_95_times_in_100)
{
    static const double matrix[] = { 1, 0.03, 1, 0.05, 1, 0.11, 1, 0.12, 1, 0.2 };
    int held = 0;
    for (int trial = 0; trial < 4000; trial++) {
        double observed[5];
        for (size_t row = 0; row < 5; row++)
            observed[row] = 17 + 800 * matrix[2 * row + 1] + 3 * random_normal();
        struct mill_linear_fit fit;
        ASSERT_OK(mill_least_squares(&(struct mill_linear_problem){ matrix, observed, 5, 2 }, &fit, &fault));
        held += fabs(fit.value[1] - 800) <= fit.half_width[1];
    }
    ASSERT_NEAR(held / 40.0, 95, 1.1);
}
END_TEST

START_TEST(one_feed_is_refused_with_the_test_to_add)
{
    write_file("tests.csv", text_of("id,fz,mean_fx,mean_fy,mean_fz\n%s\n%s\n%s\n", slot_row("a", 0.1, 1),
                                    slot_row("b", 0.1, 1.01), slot_row("c", 0.1, 0.99)));
    ASSERT_ENDS(run("calibrate cutting tests.csv " SLOT), 1, "add a test like 'a' at another feed");
}
END_TEST

START_TEST(a_validation_test_never_feeds_the_fit)
{
    write_slots("id,fz,mean_fx,mean_fy,mean_fz,role", 1);
    write_file("tests.csv", text_of("%s%s,validate\n", read_file("tests.csv"), slot_row("wild", 0.12, 5)));
    assert_truth(run_json("calibrate cutting tests.csv " SLOT), 0.001);
    assert_truth(value_at(run_json("report tests.csv -o report " SLOT), "calibration"), 0.001);
}
END_TEST

START_TEST(materials_are_calibrated_apart)
{
    write_file("tests.csv",
               text_of("material,id,fz,mean_fx,mean_fy,mean_fz\nsoft,%s\nhard,%s\nsoft,%s\nhard,%s\n",
                       slot_row("a", 0.05, 1), slot_row("b", 0.05, 3), slot_row("c", 0.1, 1),
                       slot_row("d", 0.1, 3)));
    const json_t *calibration = run_json("calibrate cutting tests.csv -o saved.json " SLOT);
    assert_truth(value_at(calibration, "materials.0"), 0.001);
    ASSERT_PERCENT(number_at(calibration, "materials.1.coefficients.ktc.value"), 3 * truth[0], 0.001);
    ck_assert(json_is_null(value_at(calibration, "coefficients")));
    ASSERT_ENDS(run("predict forces --calibration saved.json --helix 0 --fz 0.1 " SLOT), 1, "'soft', 'hard'");
}
END_TEST

START_TEST(unphysical_values_and_swapped_axes_are_named)
{
    write_slots("id,fz,mean_fx,mean_fy,mean_fz", 0.005);
    const json_t *calibration = run_json("calibrate cutting tests.csv " SLOT);
    ASSERT_WARNS(calibration, "check scale");
    ck_assert(json_is_true(value_at(calibration, "unphysical")));

    write_slots("id,fz,mean_fy,mean_fx,mean_fz", 1);
    calibration = run_json("calibrate cutting tests.csv " SLOT);
    ASSERT_WARNS(calibration, "'mean_fy mean_fx mean_fz'");
    ck_assert_double_lt(number_at(calibration, "coefficients.ktc.value"), 0);
}
END_TEST

START_TEST(saving_never_replaces_a_sheet)
{
    write_slots("id,fz,mean_fx,mean_fy,mean_fz", 1);
    ASSERT_ENDS(run("calibrate cutting tests.csv -o tests.csv " SLOT), 1, "so it is kept");
    ASSERT_HOLDS(read_file("tests.csv"), "mean_fx");
}
END_TEST

#define HIDDEN "--ktc 796 --krc 169 --kac -222 --kte 27.7 --kre 30.8 --kae -1.4 --fast"

START_TEST(any_mix_of_cutters_and_cuts_goes_into_one_fit)
{
    run_json("record sim -o a.wav --fz 0.04 --ae 3 --direction up --noise 0.2 " HIDDEN);
    run_json("record sim -o b.wav --fz 0.15 --tool ball --flutes 2 --noise 0.2 " HIDDEN);
    run_json(
        "record sim -o c.wav --fz 0.09 --tool fillet --corner-radius 2 --ae 7 --ap 5 --noise 0.2 " HIDDEN);
    write_file("tests.csv", "force_file\na.wav\nb.wav\nc.wav\n");
    const json_t *calibration = run_json("calibrate cutting tests.csv");
    assert_truth(calibration, 1.5);
    ck_assert(json_is_true(value_at(calibration, "simulated")));
}
END_TEST

static const double runout_angles_deg[] = { 0, 37, 95, 170, 241, 318 };

START_TEST(a_simulated_study_gives_back_what_was_hidden)
{
    const char *sheet = "id,force_file,feed,runout\n";
    for (int i = 1; i <= 4; i++) {
        run_json("record sim -o %d.wav --feed %d --ae %d --runout 8um --runout-angle %g --speed-error -0.6 "
                 "--noise 5 --drift 1 --seed %d " HIDDEN,
                 i, 400 * i, _i % 2 ? 12 : 5, runout_angles_deg[_i], 10 * _i + i);
        sheet = text_of("%s%d,%d.wav,%d,fit\n", sheet, i, i, 400 * i);
    }
    write_file("tests.csv", sheet);
    const json_t *calibration = run_json("calibrate cutting tests.csv");
    ASSERT_PERCENT(number_at(calibration, "coefficients.ktc.value"), truth[0], 2);
    ASSERT_PERCENT(number_at(calibration, "runout_mm"), 0.008, 20);
    ASSERT_NEAR(remainder(number_at(calibration, "runout_angle_deg") - runout_angles_deg[_i], 120), 0, 5);
    ck_assert(number_at(calibration, "without_runout.rms_residual_n") >
              number_at(calibration, "rms_residual_n"));
    ASSERT_PERCENT(number_at(run_json("forces 1.wav"), "cuts.0.rpm"), 4500 * 0.994, 0.02);

    write_file("plain.csv", replaced(sheet, ",fit", ","));
    ASSERT_WARNS(run_json("calibrate cutting plain.csv"), "set runout to fit");
}
END_TEST

void add_calibration_tests(Suite *suite)
{
    TCase *tests = new_case(suite, "calibration");
    ADD_TESTS(tests, typed_slot_means_give_back_their_coefficients, intervals_equal_those_of_a_straight_line,
              intervals_hold_the_truth_95_times_in_100, one_feed_is_refused_with_the_test_to_add,
              a_validation_test_never_feeds_the_fit, materials_are_calibrated_apart,
              unphysical_values_and_swapped_axes_are_named, saving_never_replaces_a_sheet,
              any_mix_of_cutters_and_cuts_goes_into_one_fit);
    ADD_LOOP(tests, a_simulated_study_gives_back_what_was_hidden, runout_angles_deg);
}
