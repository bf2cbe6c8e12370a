/* The expected values are the roughing paper's idle polynomial, and the settings of the simulator. */
#include <stdio.h>

#include "calibrate/idle.h"
#include "formats/json/result.h"
#include "tests/suites.h"

static const double paper_w[] = { 516.6, -0.0469, 8.259e-6 };

static double paper_at(double rpm)
{
    return paper_w[0] + paper_w[1] * rpm + paper_w[2] * rpm * rpm;
}

/* Of 400 fits, 380 should hold each coefficient, give or take 13 at three deviations. */
START_TEST(the_papers_polynomial_comes_back_within_its_intervals)
{
    double held[3] = { 0 };
    for (int trial = 0; trial < 400; trial++) {
        struct mill_idle_point point[10];
        for (size_t i = 0; i < MILL_COUNT(point); i++) {
            double rpm = 2800 + 425 * (double)i;
            point[i] = (struct mill_idle_point){ .rpm = rpm, .power_w = paper_at(rpm) + 4 * random_normal() };
        }
        struct mill_idle_fit fit;
        ASSERT_OK(
            mill_idle_fit((struct mill_idle_points){ point, MILL_COUNT(point) }, NAN, &fit, NULL, &fault));
        for (size_t k = 0; k < 3; k++)
            held[k] += fabs(fit.model.coefficient[k] - paper_w[k]) < fit.half_width[k];
    }
    for (size_t k = 0; k < 3; k++)
        ASSERT_NEAR(held[k], 380, 13);
}
END_TEST

#define CUT "--diameter 10 --ae 10 --ap 2 --flutes 2 --fz 0.1 --km 1 --calibration idle.json "

START_TEST(a_stepped_sweep_gives_it_too)
{
    FILE *file = fopen("sweep.csv", "w");
    fputs("t,P [W],speed [rpm]\n", file);
    for (int i = 0; i < 2300; i++) {
        int rpm = i < 150 || i >= 2150 ? 0 : 2800 + 500 * ((i - 150) / 250);
        double spike_w = (i - 150) % 250 < 25 ? 900 : 0;
        fprintf(file, "%g,%.2f,%d\n", i / 50.0, (rpm > 0 ? paper_at(rpm) + spike_w : 0) + 4 * random_normal(),
                rpm);
    }
    fclose(file);
    for (int listed = 0; listed < 2; listed++) {
        ASSERT_QUIET(run_json("calibrate idle sweep.csv -o idle.json --plot idle.svg %s",
                              listed ? "--rpm 2800:6300:500" : ""));
        const json_t *result = run_json("predict power " CUT "--rpm 4500");
        ASSERT_QUIET(result);
        ASSERT_NEAR(number_at(result, "idle_w"), paper_at(4500), 0.6);
        ASSERT_NEAR(number_at(result, "power_w"), paper_at(4500) + 10 * 2 * 900 / 60.0, 0.6);
    }
    ASSERT_HOLDS(read_file("idle.svg"), "Residual");
    ASSERT_WARNS(run_json("predict power " CUT "--rpm 9000"), "outside the range");
    ASSERT_ENDS(run("calibrate idle sweep.csv --rpm 1000,2000,3000"), 1, "steps of power");
}
END_TEST

START_TEST(efficiency_comes_from_calibration_tests_alone)
{
    write_file("tests.csv", "id,role,rpm,fz\ni3,idle,3000,\ni4,idle,4000,\ni5,idle,5000,\ni6,idle,6000,\na,"
                            "calibrate,4500,0.05\nb,calibrate,4500,0.15\n");
    run_json(
        "record sim --sheet tests.csv --fast --rate 5000 --idle '516.6 -0.0469 8.259e-6' --efficiency 0.8");
    run_json("record sim -o c.wav --fast --fz 0.1 --idle 472.8 --efficiency 0.5");
    write_file("tests.csv", text_of("%sc,validate,4500,0.1\n", read_file("tests.csv")));
    struct outcome outcome = run("report tests.csv -o report --check --json");
    ck_assert_int_eq(outcome.status, 3);
    ASSERT_PERCENT(number_at(outcome.json, "idle.efficiency"), 0.8, 0.5);
    ASSERT_NEAR(number_at(outcome.json, "tests.2.comparisons.net_power_w.error_percent"),
                100 * (0.5 / 0.8 - 1), 0.5);
    ASSERT_HOLDS(text_at(outcome.json, "verdict.headline"), "power");
}
END_TEST

/* In a slot, the cutting power is (Ktc * fz / pi + Kte / 2) * flutes * ap * vc. */
START_TEST(power_alone_gives_ktc_and_kte)
{
    const char *sheet = "fz,power\n";
    for (int i = 1; i <= 3; i++)
        sheet = text_of("%s%g,%.4f\n", sheet, 0.05 * i,
                        400 + (905 * 0.05 * i / M_PI + 13 / 2.0) * 3 * 2 * M_PI * 0.012 * 4500 / 60);
    write_file("tests.csv", sheet);
    const json_t *result =
        run_json("calibrate cutting tests.csv --diameter 12 --ae 12 --flutes 3 --ap 2 --rpm 4500 --idle 400");
    ASSERT_PERCENT(number_at(result, "coefficients.ktc.value"), 905, 0.05);
    ASSERT_PERCENT(number_at(result, "coefficients.kte.value"), 13, 0.05);
    ck_assert(json_is_null(value_at(result, "coefficients.krc.value")));
}
END_TEST

void add_idle_tests(Suite *suite)
{
    ADD_TESTS(new_case(suite, "idle"), the_papers_polynomial_comes_back_within_its_intervals,
              a_stepped_sweep_gives_it_too, efficiency_comes_from_calibration_tests_alone,
              power_alone_gives_ktc_and_kte);
}
