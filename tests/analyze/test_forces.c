/* Most signals here are sums of sines, made without the force engine, so that means and peaks are known. */
#include "formats/recording/wav.h"
#include "tests/suites.h"

#define SPINDLE "--rpm 3000 --flutes 2"

struct signal {
    double rate_hz, rpm, wander; /* the speed swings by this share, once a second */
    double before_s, ramp_s, steady_s, after_s;
    int cuts;
    double ripple, ringing_n, noise_n, offset_n, drift_n_s, limit_n;
    double gap_from_s, gap_to_s;
    double unbalance_n, heavier_from_s;
};

static const struct signal usual = {
    .rate_hz = 10000,
    .rpm = 2982,
    .before_s = 0.6,
    .ramp_s = 0.3,
    .steady_s = 1.5,
    .after_s = 0.6,
    .cuts = 1,
    .ripple = 0.5,
    .noise_n = 1,
    .offset_n = 12,
    .drift_n_s = 3,
    .limit_n = 1e9,
};

/* Each axis is its mean times 1 + ripple * cos(2 * angle), so the resultant's mean is 130 N. */
static const double means_n[] = { -30, 120, 40 };

static void write_signal(struct signal signal)
{
    static const struct mill_channel channels[] = { { "Fx", "N", 1 }, { "Fy", "N", 2 }, { "Fz", "N", 3 } };
    struct mill_wav_writer *writer = NULL;
    remove("cut.wav");
    ASSERT_OK(mill_wav_create("cut.wav", kept(mill_wav_metadata(signal.rate_hz, channels, 3, true)), &writer,
                              &fault));
    double cut_s = 2 * signal.ramp_s + signal.steady_s;
    size_t count = (size_t)((signal.cuts * (signal.before_s + cut_s) + signal.after_s) * signal.rate_hz);
    float *frames = calloc(3 * count, sizeof *frames);
    ck_assert_ptr_nonnull(frames);
    for (size_t i = 0; i < count; i++) {
        double time_s = (double)i / signal.rate_hz;
        double angle = signal.rpm / 60 * (2 * M_PI * time_s + signal.wander * sin(2 * M_PI * time_s));
        double into_s = fmod(time_s, signal.before_s + cut_s) - signal.before_s;
        double depth = fmin(1, fmax(0, fmin(into_s, cut_s - into_s) / (signal.ramp_s + 1e-12)));
        for (size_t axis = 0; axis < 3; axis++) {
            double force_n =
                means_n[axis] * (1 + signal.ripple * cos(2 * angle)) + signal.ringing_n * cos(20 * angle);
            force_n *= signal.heavier_from_s > 0 && time_s > signal.heavier_from_s ? 1.5 : 1;
            double read_n = depth * force_n + signal.unbalance_n * cos(angle + (double)axis) +
                            signal.offset_n + signal.drift_n_s * time_s + signal.noise_n * random_normal();
            bool lost = time_s >= signal.gap_from_s && time_s < signal.gap_to_s;
            frames[3 * i + axis] = lost ? NAN : (float)fmin(read_n, signal.limit_n);
        }
    }
    ASSERT_OK(mill_wav_write(writer, frames, count, &fault));
    mill_wav_close(writer);
    free(frames);
}

static const json_t *measure(struct signal signal, const char *flags)
{
    write_signal(signal);
    return run_json("forces cut.wav %s", flags);
}

static void assert_means(const json_t *cut, double tolerance_n)
{
    for (size_t axis = 0; axis < 3; axis++)
        ASSERT_NEAR(number_at(cut, text_of("mean_n.%zu", axis)), means_n[axis], tolerance_n);
}

START_TEST(a_cut_is_found_zeroed_and_averaged)
{
    const json_t *result = measure(usual, SPINDLE);
    const json_t *cut = value_at(result, "cuts.0");
    assert_means(cut, 0.15);
    ASSERT_NEAR(number_at(cut, "start_s"), 0.6, 0.05);
    ASSERT_NEAR(number_at(cut, "end_s"), 2.7, 0.05);
    ck_assert(number_at(cut, "steady_start_s") >= 0.9 && number_at(cut, "steady_end_s") <= 2.4);
    ASSERT_PERCENT(number_at(cut, "rpm"), usual.rpm, 0.002);
    ASSERT_NEAR(number_at(cut, "max_resultant_n"), 195, 0.6);
    ASSERT_NEAR(number_at(cut, "min_n.1"), 60, 0.6);
    ASSERT_NEAR(number_at(cut, "peak_to_peak_n.2"), 40, 1);
    ASSERT_NEAR(number_at(cut, "drift_n_s.0"), usual.drift_n_s, 0.05);
    /* The mean of a revolution's 201 samples scatters by the noise over their root. */
    ASSERT_PERCENT(number_at(cut, "scatter.mean_n.0"), usual.noise_n / sqrt(201), 30);
    ASSERT_QUIET(result);
}
END_TEST

START_TEST(any_timing_noise_and_ripple_give_the_same_means)
{
    for (int trial = 0; trial < 25; trial++) {
        struct signal signal = usual;
        signal.cuts = 1 + trial % 3;
        signal.rpm = 3000 * random_between(0.985, 1.005);
        signal.before_s = random_between(0.3, 1);
        signal.ramp_s = random_between(0, 1.2);
        signal.ripple = trial % 5 == 0 ? 0 : random_between(0.05, 1);
        signal.noise_n = random_between(0, 5);
        signal.offset_n = random_between(-40, 40);
        signal.drift_n_s = random_between(-1.5, 1.5);
        signal.after_s = signal.before_s;
        const json_t *cuts = value_at(measure(signal, SPINDLE), "cuts");
        ck_assert_int_eq((int)json_array_size(cuts), signal.cuts);
        for (size_t i = 0; i < json_array_size(cuts); i++)
            assert_means(json_array_get(cuts, i), 0.8);
    }
}
END_TEST

START_TEST(missing_air_is_said)
{
    struct signal signal = usual;
    signal.drift_n_s = 0;
    signal.ramp_s = 0;
    signal.after_s = 0;
    const json_t *result = measure(signal, SPINDLE);
    assert_means(value_at(result, "cuts.0"), 0.15);
    ASSERT_WARNS(result, "no air after the cut");

    signal.before_s = 0;
    result = measure(signal, SPINDLE);
    ASSERT_NEAR(number_at(result, "cuts.0.mean_n.1"), means_n[1] + usual.offset_n, 0.15);
    ASSERT_WARNS(result, "no air before or after the cut");
}
END_TEST

START_TEST(the_users_window_zero_and_speed_win)
{
    const json_t *cut =
        value_at(measure(usual, SPINDLE " --from 1 --to 2 --zero none --true-rpm 2982"), "cuts.0");
    ASSERT_NEAR(number_at(cut, "steady_start_s"), 1, 1e-4);
    ASSERT_NEAR(number_at(cut, "mean_n.1"), means_n[1] + usual.offset_n + 1.5 * usual.drift_n_s, 0.15);
    ck_assert_str_eq(text_at(cut, "rpm_source"), "given");
}
END_TEST

START_TEST(axes_and_scale_are_applied_as_written)
{
    const json_t *result = measure(usual, SPINDLE " --axes '-Fy col1' --scale 2");
    ASSERT_NEAR(number_at(result, "cuts.0.mean_n.0"), -2 * means_n[1], 0.3);
    ASSERT_NEAR(number_at(result, "cuts.0.mean_n.1"), 2 * means_n[0], 0.3);
    ck_assert(json_is_null(value_at(result, "cuts.0.mean_n.2")));
    ASSERT_WARNS(result, "in N already");
    ASSERT_ENDS(run("forces cut.wav --axes 'Fx Fq'"), 1, "no channel 'Fq'; choose from Fx, Fy, Fz");
}
END_TEST

START_TEST(bandwidth_removes_ringing_and_leaves_the_raw_peak)
{
    struct signal signal = usual;
    signal.ringing_n = 30;
    signal.noise_n = 0;
    const json_t *cut = value_at(measure(signal, SPINDLE " --bandwidth 500"), "cuts.0");
    ASSERT_NEAR(number_at(cut, "max_n.1"), 180, 0.2);
    ASSERT_PERCENT(number_at(cut, "raw_max_resultant_n"), sqrt(15 * 15 + 210 * 210 + 90 * 90), 0.5);
    ASSERT_NEAR(number_at(measure(signal, SPINDLE), "cuts.0.max_n.1"), 210, 0.5);
}
END_TEST

/* Averaged at one fixed speed, this ripple would lose a tenth of its height. */
START_TEST(a_wandering_spindle_does_not_smear_the_peak)
{
    struct signal signal = usual;
    signal.wander = 0.006;
    signal.steady_s = 6;
    ASSERT_NEAR(number_at(measure(signal, SPINDLE), "cuts.0.max_n.1"), 180, 1.5);
}
END_TEST

START_TEST(revolutions_with_gaps_are_left_out)
{
    struct signal signal = usual;
    signal.gap_from_s = 1.5;
    signal.gap_to_s = 1.61;
    const json_t *result = measure(signal, SPINDLE);
    assert_means(value_at(result, "cuts.0"), 0.15);
    ASSERT_NEAR(number_at(result, "cuts.0.max_resultant_n"), 195, 0.6);
    ASSERT_NEAR(number_at(result, "cuts.0.skipped_revolutions"), 6.5, 0.5);
    ASSERT_WARNS(result, "gaps");
}
END_TEST

START_TEST(clipping_and_slow_sampling_draw_warnings)
{
    struct signal signal = usual;
    signal.limit_n = 185;
    ASSERT_WARNS(measure(signal, SPINDLE), "channel Fy is clipped");
    signal = usual;
    signal.rate_hz = 800;
    ASSERT_WARNS(measure(signal, SPINDLE), "too few samples per tooth");
}
END_TEST

START_TEST(a_contradicted_speed_or_flute_count_draws_a_warning)
{
    const json_t *result = measure(usual, "--rpm 2500 --flutes 2");
    ASSERT_WARNS(result, "not the stated 2500");
    ASSERT_PERCENT(number_at(result, "cuts.0.rpm"), usual.rpm, 0.01);
    ASSERT_WARNS(run_json("forces cut.wav --rpm 3000 --flutes 3"), "shows 2 flutes");
    ASSERT_WARNS(run_json("forces cut.wav --rpm 1500 --flutes 2"), "ran at 2982 rpm");
    ASSERT_PERCENT(number_at(run_json("forces cut.wav --flutes 2"), "cuts.0.rpm"), usual.rpm, 0.01);
}
END_TEST

START_TEST(air_alone_is_no_cut)
{
    struct signal signal = usual;
    signal.ramp_s = 0;
    signal.steady_s = 0;
    write_signal(signal);
    const json_t *result = run_json("forces cut.wav " SPINDLE);
    ck_assert_uint_eq(json_array_size(value_at(result, "cuts")), 0);
    ASSERT_WARNS(result, "no cut found");

    /* Nor is the one sine of a spindle's unbalance. */
    run_python(
        "import numpy as n; t = n.arange(20000) / 1e4; a = 2 * n.pi * 75 * t\n"
        "n.savetxt('air.csv', n.c_[t, 9 + 4 * n.cos(a), 4 * n.sin(a)], header='t Fx Fy'); print('{}')");
    ASSERT_WARNS(run_json("forces air.csv --rpm 4500"), "no cut found");
}
END_TEST

/* Held as doubles, these samples alone would take 275 MiB. The zero drifts as far as the force reaches. */
START_TEST(ten_minutes_are_analysed_in_under_150_mib)
{
    run_json("record sim -o long.wav --fast --duration 600 --rate 20000 --speed-error -0.6 ");
    struct outcome outcome = run("forces long.wav --json");
    ASSERT_PERCENT(number_at(outcome.json, "cuts.0.mean_n.1"), 3 * 3 * (905 * 0.08 / 4 + 13 / M_PI), 0.1);
    ASSERT_PERCENT(number_at(outcome.json, "cuts.0.rpm"), 4500 * 0.994, 0.001);
    ck_assert_double_lt(outcome.peak_mib, 150);
}
END_TEST

START_TEST(unbalance_does_not_spoil_the_air)
{
    struct signal signal = usual;
    signal.unbalance_n = 12;
    const json_t *result = measure(signal, SPINDLE);
    assert_means(value_at(result, "cuts.0"), 0.5);
    ASSERT_QUIET(result);
}
END_TEST

START_TEST(a_heavier_stretch_is_a_cut_of_its_own_in_the_same_pass)
{
    struct signal signal = usual;
    signal.heavier_from_s = 1.7;
    const json_t *result = measure(signal, SPINDLE);
    ck_assert_uint_eq(json_array_size(value_at(result, "cuts")), 2);
    assert_means(value_at(result, "cuts.0"), 0.15);
    ASSERT_NEAR(number_at(result, "cuts.1.mean_n.1"), 1.5 * means_n[1], 0.15);
    ASSERT_NEAR(number_at(result, "cuts.1.pass"), 1, 0);
    ASSERT_QUIET(result);
}
END_TEST

START_TEST(a_faint_line_near_the_teeth_is_not_taken_for_the_speed)
{
    struct signal signal = usual;
    signal.ripple = 0.003;
    signal.noise_n = 0.05;
    ASSERT_NEAR(number_at(measure(signal, SPINDLE), "cuts.0.rpm"), 3000, 0);
}
END_TEST

void add_forces_tests(Suite *suite)
{
    ADD_TESTS(new_case(suite, "forces"), a_cut_is_found_zeroed_and_averaged,
              any_timing_noise_and_ripple_give_the_same_means, missing_air_is_said,
              the_users_window_zero_and_speed_win, axes_and_scale_are_applied_as_written,
              bandwidth_removes_ringing_and_leaves_the_raw_peak, a_wandering_spindle_does_not_smear_the_peak,
              revolutions_with_gaps_are_left_out, clipping_and_slow_sampling_draw_warnings,
              a_contradicted_speed_or_flute_count_draws_a_warning, air_alone_is_no_cut,
              unbalance_does_not_spoil_the_air, a_heavier_stretch_is_a_cut_of_its_own_in_the_same_pass,
              a_faint_line_near_the_teeth_is_not_taken_for_the_speed,
              ten_minutes_are_analysed_in_under_150_mib);
}
