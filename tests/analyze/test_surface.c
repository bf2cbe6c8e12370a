/* Expected values are closed forms: a sine keeps 0.5^((cut-off/wavelength)^2) of itself in the mean line. */
#include "analyze/surface/filter.h"
#include "tests/analyze/traces.h"

#define PARAMETER(result, name) number_at(result, "parameters." name)

static const json_t *measure(struct texture texture, const char *flags)
{
    write_texture("trace.csv", texture);
    return run_json("surface trace.csv %s", flags);
}

START_TEST(a_sine_at_the_cut_off_is_half_roughness_and_half_waviness)
{
    struct texture sine = { .length_mm = 24, .spacing_um = 2, .sine_um = 2, .wavelength_mm = 0.8 };
    const json_t *result = measure(sine, "--lambda-c 0.8 --lambda-s none --form none");
    ASSERT_PERCENT(PARAMETER(result, "Rz"), 2, 0.05);
    ASSERT_PERCENT(PARAMETER(result, "Wq"), sqrt(0.5), 0.05);
    ASSERT_PERCENT(PARAMETER(result, "Ra"), 2 / M_PI, 0.05);
    ASSERT_PERCENT(PARAMETER(result, "Rku"), 1.5, 0.05);
    ASSERT_PERCENT(PARAMETER(result, "Pdq"), sqrt(2) * 2 * M_PI / 800, 0.05);
    ASSERT_PERCENT(PARAMETER(result, "PSm"), 800, 0.01);
    ASSERT_PERCENT(PARAMETER(result, "Wc"), 2, 0.1);
    ASSERT_WARNS(result, "50 % of the waves' height");
    /* The biweight bends a sine a little. */
    ASSERT_PERCENT(PARAMETER(measure(sine, "--lambda-c 0.8 --filter robust"), "Rq"), sqrt(0.5), 6);
}
END_TEST

START_TEST(a_fine_sine_is_parted_from_a_long_one)
{
    struct texture sines = { .length_mm = 16,
                             .spacing_um = 2,
                             .sine_um = 0.1,
                             .wavelength_mm = 0.1,
                             .long_sine_um = 5,
                             .long_wavelength_mm = 8 };
    const json_t *result = measure(sines, "--lambda-c 0.8");
    ASSERT_PERCENT(PARAMETER(result, "Rq"), hypot(0.1, 5 * (1 - pow(0.5, 0.01))) / sqrt(2), 1);
    ck_assert_double_gt(PARAMETER(result, "Pq"), 3);
}
END_TEST

/* Shallow arcs are parabolas, whose moments are fractions. */
START_TEST(scallops_give_their_closed_forms_under_both_standards)
{
    struct texture arcs = { .length_mm = 8,
                            .spacing_um = 0.5,
                            .pitch_mm = 0.2,
                            .radius_mm = 2.5,
                            .tilt = 0.01,
                            .bow_radius_mm = 300 };
    for (int i = 0; i < 2; i++) {
        const json_t *result = measure(arcs, i ? "--form poly2 --lambda-s none --standard 21920"
                                               : "--form poly2 --lambda-s none");
        ASSERT_NEAR(number_at(result, "lambda_c_mm"), 0.8, 0);
        ASSERT_HOLDS(text_at(result, "lambda_c_from"), "periodic trace with a pitch of 0.2 mm");
        ASSERT_PERCENT(number_at(result, "mean_wave_um"), 2, 1);
        ASSERT_PERCENT(PARAMETER(result, "Ra"), 2 * 4 / (9 * sqrt(3)), 0.3);
        ASSERT_PERCENT(PARAMETER(result, "Rp"), 4.0 / 3, 0.3);
        ASSERT_PERCENT(PARAMETER(result, "Rsk"), 2 * sqrt(5) / 7, 0.5);
        ASSERT_PERCENT(PARAMETER(result, "RSm"), 200, 0.1);
        ASSERT_PERCENT(number_at(result, i ? "parameters.Rzx" : "parameters.Rz1max"), 2, 0.5);
    }
    ASSERT_PERCENT(
        PARAMETER(measure(arcs, "--form poly2 --lambda-s none --mr-reference 0 --mr-depth 1.5"), "Rmr"), 50,
        1);
}
END_TEST

/* White noise has an Ra of 0.8 deviations, and ISO 4288 has a row for each. */
START_TEST(the_cut_off_follows_ra_or_the_limit)
{
    static const double rows[][2] = { { 0.01, 0.08 }, { 0.08, 0.25 }, { 1, 0.8 }, { 8, 2.5 }, { 40, 8 } };
    for (size_t i = 0; i < MILL_COUNT(rows); i++)
        ASSERT_NEAR(
            number_at(
                measure((struct texture){ .length_mm = 50, .spacing_um = 5, .noise_um = rows[i][0] }, ""),
                "lambda_c_mm"),
            rows[i][1], 0);
    ASSERT_NEAR(number_at(run_json("surface trace.csv --standard 21920 --ra-limit 1.6"), "lambda_c_mm"), 0.8,
                0);
    ASSERT_WARNS(run_json("surface trace.csv --x-to 6"), "asks for 8 mm, but the trace is too short");
}
END_TEST

/* The second method is the defining sum, point by point. */
START_TEST(the_fft_filter_equals_the_direct_sum_with_and_without_gaps)
{
    static double z_um[3000];
    static double line_um[MILL_COUNT(z_um)];
    for (int trial = 0; trial < 12; trial++) {
        int count = (int)random_between(5, 3000);
        double cutoff_um = exp(random_between(1, 8));
        for (int i = 0; i < count; i++)
            z_um[i] = trial % 2 && i % 7 == 3 ? NAN : 5 + random_normal();
        ASSERT_OK(mill_gaussian((struct mill_heights){ z_um, (size_t)count, 1 }, cutoff_um, line_um, &fault));
        for (int i = 0; i < count; i += 1 + count / 40) {
            double sum_um = 0;
            double weights = 0;
            for (int k = 0; k < count; k++) {
                double weight = isnan(z_um[k]) || abs(k - i) > cutoff_um
                                    ? 0
                                    : exp(-0.5 * pow((k - i) / (0.1873906 * cutoff_um), 2));
                sum_um += weight > 0 ? weight * z_um[k] : 0;
                weights += weight;
            }
            ASSERT_NEAR(line_um[i], sum_um / weights, 1e-5);
        }
    }
}
END_TEST

/* A parabola with deep scratches: the robust line stays on it, to its ends, and the double one is pulled less
 * than the plain. */
START_TEST(scratches_do_not_pull_the_robust_mean_line)
{
    enum { COUNT = 8000 };
    static double z_um[COUNT];
    static double line_um[COUNT];
    for (int i = 0; i < COUNT; i++)
        z_um[i] = pow((i - 4000) / 2000.0, 2) + 0.01 * random_normal() - (i % 1000 < 20 ? 10 : 0);
    struct mill_heights heights = { z_um, COUNT, 1 };
    ASSERT_OK(mill_robust_gaussian(heights, 800, line_um, &fault));
    for (int i = 0; i < COUNT; i += 10)
        ASSERT_NEAR(line_um[i], pow((i - 4000) / 2000.0, 2), 0.006);
    ASSERT_OK(mill_gaussian(heights, 800, line_um, &fault));
    double plain_um = line_um[4010];
    ASSERT_PERCENT(plain_um, -200 / (0.4697 * 800), 2);
    ASSERT_OK(mill_gaussian_again(heights, 800, line_um, &fault));
    ck_assert(line_um[4010] > plain_um / 10 && line_um[4010] < 0);
}
END_TEST

START_TEST(the_mean_wave_is_found_through_tilt_noise_and_any_phase)
{
    for (int trial = 0; trial < 16; trial++) {
        struct texture wall = { .pitch_mm = random_between(0.3, 2),
                                .radius_mm = random_between(5, 12),
                                .phase_mm = random_between(0, 2),
                                .tilt = random_between(-0.01, 0.01) };
        wall.flat_mm = trial % 4 ? 0 : 0.6 * wall.pitch_mm;
        wall.length_mm = wall.pitch_mm * random_between(5.2, 12);
        wall.spacing_um = wall.pitch_mm * random_between(0.5, 1.5);
        double height_um = 125 * pow(wall.pitch_mm - wall.flat_mm, 2) / wall.radius_mm;
        wall.noise_um = 0.03 * height_um;
        const json_t *result = measure(wall, "");
        ASSERT_PERCENT(number_at(result, "pitch_mm"), wall.pitch_mm, 0.1);
        ASSERT_PERCENT(number_at(result, "mean_wave_um"), height_um, 3);
    }
}
END_TEST

START_TEST(many_files_are_judged_by_the_16_percent_or_the_max_rule)
{
    for (int i = 0; i < 8; i++)
        write_texture(text_of("%d.csv", i),
                      (struct texture){
                          .length_mm = 5, .spacing_um = 5, .sine_um = i < 6 ? 1 : 2, .wavelength_mm = 0.2 });
    const char *words = "surface 0.csv 1.csv 2.csv 3.csv 4.csv 5.csv 6.csv --ra-limit 1 --check";
    ASSERT_PERCENT(number_at(run_json("%s", words), "rows.6.parameters.Ra"), 4 / M_PI, 0.5);
    ck_assert_int_eq(run("%s --rule max", words).status, 3);
    ck_assert_int_eq(run("%s --standard 21920", words).status, 3);
    ck_assert_int_eq(run("%s 7.csv", words).status, 3);
    struct outcome outcome = run("surface 0.csv none.csv --csv");
    ASSERT_ENDS(outcome, 3, "none.csv");
    ASSERT_HOLDS(outcome.out, "parameters.Ra");
    run_json("surface 0.csv --plot figure.svg");
    ASSERT_HOLDS(read_file("figure.svg"), "Material ratio");
    ASSERT_HOLDS(read_file("figure.svg"), "Wavelength");
}
END_TEST

void add_surface_tests(Suite *suite)
{
    ADD_TESTS(new_case(suite, "surface"), a_sine_at_the_cut_off_is_half_roughness_and_half_waviness,
              a_fine_sine_is_parted_from_a_long_one, scallops_give_their_closed_forms_under_both_standards,
              the_cut_off_follows_ra_or_the_limit, the_fft_filter_equals_the_direct_sum_with_and_without_gaps,
              scratches_do_not_pull_the_robust_mean_line,
              the_mean_wave_is_found_through_tilt_noise_and_any_phase,
              many_files_are_judged_by_the_16_percent_or_the_max_rule);
}
