/* Recordings as other laboratories make them. Each is built from known levels, which are the truth. */
#include "formats/recording/wav.h"
#include "tests/suites.h"

typedef double force_at(double time_s);

static double between(double time_s, double start_s, double end_s)
{
    return fmin(1, fmax(0, fmin(time_s - start_s, end_s - time_s) / 0.05));
}

/* The force goes to x, with a half of it in y if there is one. */
static void write_force(force_at *force, size_t axes, double rate_hz, double duration_s)
{
    static const struct mill_channel channels[] = { { "Fx", "N", 1 }, { "Fy", "N", 2 } };
    struct mill_wav_writer *writer = NULL;
    remove("cut.wav");
    ASSERT_OK(
        mill_wav_create("cut.wav", kept(mill_wav_metadata(rate_hz, channels, axes, true)), &writer, &fault));
    size_t count = (size_t)(duration_s * rate_hz);
    float *frames = calloc(axes * count, sizeof *frames);
    ck_assert_ptr_nonnull(frames);
    for (size_t i = 0; i < axes * count; i++) {
        size_t frame = i / axes;
        frames[i] = (float)(force((double)frame / rate_hz) / (double)(1 + i % axes));
    }
    ASSERT_OK(mill_wav_write(writer, frames, count, &fault));
    mill_wav_close(writer);
    free(frames);
}

static size_t cut_count(const json_t *result)
{
    return json_array_size(value_at(result, "cuts"));
}

/* Passes of 300 N from 1 to 3 s and of 10 N from 4 to 7 s, over a zero of 5 N. */
static double two_passes(double time_s)
{
    double load_n = 300 * between(time_s, 1, 3) + 10 * between(time_s, 4, 7);
    return 5 + load_n * (1 + 0.01 * random_normal()) + 0.1 * random_normal();
}

static const double rates_hz[] = { 100, 1000, 50000 };

START_TEST(a_light_pass_beside_a_heavy_one_is_found_on_one_channel_at_any_rate)
{
    write_force(two_passes, 1, rates_hz[_i], 8);
    const json_t *result = run_json("forces cut.wav --check");
    ck_assert_uint_eq(cut_count(result), 2);
    ASSERT_PERCENT(number_at(result, "cuts.0.mean_n.0"), 300, 0.5);
    ASSERT_PERCENT(number_at(result, "cuts.1.mean_n.0"), 10, 0.5);
    ASSERT_NEAR(number_at(result, "cuts.1.pass"), 2, 0);
    ck_assert(json_is_null(value_at(result, "cuts.0.mean_n.1")) &&
              json_is_null(value_at(result, "cuts.0.rpm")));
}
END_TEST

START_TEST(the_keys_choose_a_cut_its_window_and_its_zero)
{
    write_force(two_passes, 2, 1000, 8);
    const json_t *result = run_json("forces cut.wav --cut 1 --plot cut.svg");
    ck_assert_uint_eq(cut_count(result), 1);
    ASSERT_PERCENT(number_at(result, "cuts.0.mean_n.0"), 300, 0.5);
    ASSERT_HOLDS(read_file("cut.svg"), "filter:url(#textbox)'>\n\t\t<text>2<");
    ASSERT_ENDS(run("forces cut.wav --cut 3"), 1, "2 cut(s) are found");

    /* A place may hold air and the end of another pass. */
    result = run_json("forces cut.wav --from 2.8 --to 7.9");
    ck_assert_uint_eq(cut_count(result), 1);
    ASSERT_PERCENT(number_at(result, "cuts.0.mean_n.0"), 10, 0.5);
    ASSERT_NEAR(number_at(run_json("forces cut.wav --from 4.5 --to 6.25"), "cuts.0.steady_end_s"), 6.25,
                1e-6);
    struct outcome in_air = run("forces cut.wav --from 3.2 --to 3.8 --check --json");
    ASSERT_ENDS(in_air, 3, "no cut stands out between from and to");
    ck_assert_uint_eq(json_array_size(value_at(in_air.json, "cuts.0.notes")), 0);

    /* A third of this window is air. */
    result = run_json("forces cut.wav --steady-from 0.525 --steady-to 2.025 --check");
    ASSERT_PERCENT(number_at(result, "cuts.0.mean_n.0"), 200, 0.5);
    result = run_json("forces cut.wav --steady-from 1.5 --steady-to 2.5 --zero-windows 4.5:6.5");
    ASSERT_PERCENT(number_at(result, "cuts.0.mean_n.0"), 290, 0.5);
    ASSERT_ENDS(run("forces cut.wav --zero-windows 1-2"), 1, "START:END");
    ASSERT_ENDS(run("forces cut.wav --zero-windows 20:21"), 1, "zero_windows");
    ASSERT_ENDS(run("forces cut.wav --steady-from 1"), 1, "give both");
    ASSERT_ENDS(run("forces cut.wav --steady-from 3.2 --steady-to 3.8 --check"), 3, "taken for air");
    ASSERT_WARNS(run_json("forces cut.wav --steady-from 6 --steady-to 40"), "reaches past the recording");
}
END_TEST

static double burst_and_padding(double time_s)
{
    if (time_s >= 2 && time_s < 2.05)
        return 1e5;
    return time_s < 0.4 ? 0 : two_passes(time_s);
}

START_TEST(bursts_and_padding_are_left_out_and_named)
{
    write_force(burst_and_padding, 2, 2000, 8);
    const json_t *result = run_json("forces cut.wav --check");
    ck_assert_uint_eq(cut_count(result), 2);
    ASSERT_PERCENT(number_at(result, "cuts.0.mean_n.0"), 300, 0.3);
    ASSERT_NEAR(number_at(result, "cuts.0.zero_n.0"), 5, 0.05);
    ck_assert_double_lt(number_at(result, "cuts.0.raw_max_resultant_n"), 400);
    ASSERT_WARNS(result, "exactly constant at 0.000 to 0.4");
    ASSERT_WARNS(result, "a knock is left out at 2.000 to 2.0");
    ASSERT_NEAR(number_at(result, "left_out.1.start_s"), 2, 0.025);
}
END_TEST

static double holes(double time_s)
{
    return 200 * between(fmod(time_s, 1), 0.3, 0.9) * (1 + 0.02 * random_normal()) + random_normal();
}

START_TEST(three_thousand_holes_are_counted_in_little_memory_with_one_note)
{
    write_force(holes, 1, 500, 3000.3);
    struct outcome outcome = run("forces cut.wav --json");
    ck_assert_uint_eq(cut_count(outcome.json), 3000);
    for (size_t i = 0; i < 3000; i++)
        ASSERT_PERCENT(number_at(json_array_get(value_at(outcome.json, "cuts"), i), "mean_n.0"), 200, 1);
    ck_assert_uint_eq(json_array_size(value_at(outcome.json, "notes")), 1);
#ifndef MILL_SANITIZED
    ck_assert_double_lt(outcome.peak_mib, 100);
#endif
}
END_TEST

static double triangle(double time_s)
{
    return 100 * fmax(0, 3 - fabs(time_s - 4)) * (1 + 0.02 * random_normal()) + random_normal();
}

static double no_air(double time_s)
{
    return 500 + 0.1 * time_s + 5 * random_normal();
}

static double one_jump(double time_s)
{
    return (time_s > 4 ? 50 : 0) + random_normal();
}

static const struct {
    force_at *force;
    const char *code, *remedy;
} ambiguous[] = {
    { triangle, "no-steady-part", "--steady-from 3.5 --steady-to 4.5" },
    { no_air, "all-air-or-all-cut", "--steady-from 1 --steady-to 7" },
    { one_jump, "zero-uncertain", "--zero-windows 0:3" },
};

START_TEST(what_cannot_be_told_is_not_trusted_until_the_user_tells)
{
    write_force(ambiguous[_i].force, 2, 1000, 8);
    struct outcome outcome = run("forces cut.wav --json --check");
    ck_assert_int_eq(outcome.status, 3);
    ck_assert(json_is_false(value_at(outcome.json, "trusted")));
    ck_assert_str_eq(text_at(outcome.json, "notes.0.code"), ambiguous[_i].code);
    ASSERT_HOLDS(replaced(run("forces cut.wav").out, " ", ""), "trustedno");
    ck_assert_ptr_eq(strstr(outcome.err, "untrusted: "), outcome.err);
    ck_assert(json_is_true(
        value_at(run_json("forces cut.wav --check %s", ambiguous[_i].remedy), "cuts.0.trusted")));
}
END_TEST

/* One strong line at 700 Hz, as from a part that vibrates. */
static double vibrating(double time_s)
{
    return between(time_s, 1, 4) * (300 + 30 * sin(2 * M_PI * 700.3 * time_s)) + random_normal();
}

static double humming(double time_s)
{
    return 300 * between(time_s, 1, 4) + 20 * sin(2 * M_PI * 50 * time_s) + random_normal();
}

START_TEST(one_line_overrides_no_stated_speed_and_hum_is_none)
{
    write_force(vibrating, 2, 5000, 5);
    const json_t *result = run_json("forces cut.wav --rpm 3000 --flutes 4");
    ASSERT_PERCENT(number_at(result, "cuts.0.rpm"), 3000, 0.1);
    write_force(humming, 2, 5000, 5);
    ck_assert(json_is_null(value_at(run_json("forces cut.wav"), "cuts.0.rpm")));
}
END_TEST

/* At 2 kHz, the 13th harmonic of 101 Hz shows at 687 Hz, and is stronger than those under half the rate. */
static double aliased(double time_s)
{
    double angle = 2 * M_PI * 101 * time_s;
    return 100 + 40 * cos(angle) + 30 * cos(2 * angle) + 10 * cos(5 * angle) + 25 * cos(13 * angle) +
           random_normal();
}

static double chattering(double time_s)
{
    return aliased(time_s) + 25 * sin(2 * M_PI * 660 * time_s);
}

START_TEST(an_aliased_harmonic_is_no_chatter)
{
    write_force(aliased, 2, 2000, 2);
    ck_assert(json_is_false(value_at(run_json("forces cut.wav --rpm 6060"), "cuts.0.chatter")));
    write_force(chattering, 2, 2000, 2);
    ASSERT_NEAR(number_at(run_json("forces cut.wav --rpm 6060"), "cuts.0.chatter_hz"), 660, 1);
}
END_TEST

/* At 140 Hz, teeth at 133 Hz look like a spindle at 7 Hz. */
static double undersampled(double time_s)
{
    return between(time_s, 2, 8) * 100 * pow(fmax(0, cos(2 * M_PI * 133 * time_s)), 2) + random_normal();
}

START_TEST(teeth_faster_than_half_the_rate_give_only_means)
{
    write_force(undersampled, 2, 140, 10);
    const json_t *result = run_json("forces cut.wav --rpm 8000 --flutes 1");
    ck_assert(json_is_null(value_at(result, "cuts.0.rpm")));
    ASSERT_PERCENT(number_at(result, "cuts.0.mean_n.0"), 25, 3);
    ASSERT_WARNS(result, "only means");
}
END_TEST

void add_untidy_forces_tests(Suite *suite)
{
    TCase *tests = new_case(suite, "untidy forces");
    ADD_LOOP(tests, a_light_pass_beside_a_heavy_one_is_found_on_one_channel_at_any_rate, rates_hz);
    ADD_LOOP(tests, what_cannot_be_told_is_not_trusted_until_the_user_tells, ambiguous);
    ADD_TESTS(tests, the_keys_choose_a_cut_its_window_and_its_zero, bursts_and_padding_are_left_out_and_named,
              three_thousand_holes_are_counted_in_little_memory_with_one_note,
              one_line_overrides_no_stated_speed_and_hum_is_none, an_aliased_harmonic_is_no_chatter,
              teeth_faster_than_half_the_rate_give_only_means);
}
