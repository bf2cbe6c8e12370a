/* Simulated studies, from `record --sheet` to `report`, with no window given. The simulator's settings are
 * the expected values. */
#include "formats/recording/wav.h"
#include "tests/acquire/recordings.h"

static const char *const sheets[] = {
    "id,role,operation,diameter,flutes,helix,rpm,fz,ap,step,slot_width,aspect,linear,direction\n"
    "a,calibrate,trochoidal,10,4,35,6000,0.05,4,1,18,1,0,down\n"
    "b,calibrate,trochoidal,10,4,35,6000,0.12,4,1,18,1,0,down\n"
    "c,validate,trochoidal,10,4,35,2000,0.075,6,1,20,0.8,0.5,down\n"
    "d,validate,trochoidal,12,3,30,6631,0.1,8,0.75,20,1,0,up\n",

    "id,role,operation,diameter,flutes,edge_angle,rpm,fz,ap,step\n"
    "a,calibrate,plunge,20,2,10,2800,0.1,10,1.25\nb,calibrate,plunge,20,2,10,2800,0.2,10,1.75\n"
    "c,validate,plunge,20,2,10,2800,0.16,20,1.3\nd,validate,plunge,20,2,10,2800,0.18,10,4\n",

    "id,role,tool,diameter,flutes,helix,rpm,fz,ap,ae,wave_amplitude,wave_length\n"
    "a,calibrate,serrated,20,3,30,4500,0.05,10,20,0.25,2\nb,calibrate,serrated,20,3,30,4500,0.2,5,20,0.25,2\n"
    "c,validate,serrated,20,3,30,4500,0.1,10,20,0.25,2\nd,validate,serrated,20,3,30,4500,0.15,5,20,0.25,2\n",
};

START_TEST(a_study_is_calibrated_and_predicted_within_3_percent)
{
    write_file("tests.csv", sheets[_i]);
    run_json("record sim --sheet tests.csv --fast --ktc 800 --speed-error -0.7 --offset 20 --drift 1");
    const json_t *result = run_json("report tests.csv -o report");
    ck_assert_uint_eq(json_array_size(value_at(result, "warnings")), 1);
    ASSERT_WARNS(result, "no intervals");
    ASSERT_PERCENT(number_at(result, "calibration.coefficients.ktc.value"), 800, 1);
    ASSERT_PERCENT(number_at(result, "calibration.coefficients.krc.value"), 570, 2);
    for (size_t i = 0; i < 4; i++) {
        const json_t *test = value_at(result, text_of("tests.%zu", i));
        ASSERT_NEAR(number_at(test, "comparisons.max_resultant_n.error_percent"), 0, 3);
        ASSERT_PERCENT(number_at(test, "recording.rpm"), 0.993 * number_at(test, "conditions.rpm"), 0.4);
        /* The air of test c's cycles lasts longer than post_trigger, and must not end its take. */
        if (_i < 2)
            ASSERT_NEAR(number_at(test, "recording.cycles"), 6, 0);
    }
    ck_assert((strstr(read_file("report/report.html"), "test-003-cycle") != NULL) == (_i == 0));
    if (_i == 0) {
        write_file("tests.csv", replaced(sheets[0], ",up", ",down"));
        ASSERT_WARNS(run_json("report tests.csv -o report"), "test d: its mean forces fit up milling");
    }
}
END_TEST

/* Sines, made without the engine: cycles of 1 s whose first 0.6 s swell and fade, the first two only in part.
 * The zero bends, so only the air between the cycles can follow it. */
START_TEST(cycles_are_found_zeroed_between_and_lined_up_by_the_tooth)
{
    static const struct mill_channel channels[] = { { "Fx", "N", 1 }, { "Fy", "N", 2 } };
    static float frames[100000][2];
    for (size_t i = 0; i < MILL_COUNT(frames); i++) {
        double time_s = (double)i / 10000;
        double swell =
            sin(M_PI * fmin(1, fmax(0, (fmod(time_s, 1) - 0.2) / 0.6))) * fmin(1, (floor(time_s) + 1) / 3);
        double force_n = 100 * swell * (1 + cos(2 * M_PI * 203.37 * time_s));
        for (size_t axis = 0; axis < 2; axis++)
            frames[i][axis] = (float)((axis ? 4 : -3) * force_n + 0.4 * time_s * time_s + random_normal());
    }
    struct mill_wav_writer *writer = NULL;
    ASSERT_OK(mill_wav_create("cut.wav", kept(mill_wav_metadata(10000, channels, 2, true)), &writer, &fault));
    ASSERT_OK(mill_wav_write(writer, frames[0], MILL_COUNT(frames), &fault));
    mill_wav_close(writer);
    const json_t *cut =
        value_at(run_json("forces cut.wav --operation trochoidal --rpm 6000 --flutes 2"), "cuts.0");
    ASSERT_NEAR(number_at(cut, "cycles"), 8, 0);
    ASSERT_PERCENT(number_at(cut, "cycle_s"), 1, 0.1);
    ASSERT_PERCENT(number_at(cut, "max_resultant_n"), 1000, 0.5);
    ASSERT_PERCENT(number_at(cut, "mean_n.1"), 400 * 0.6 * 2 / M_PI, 0.5);
}
END_TEST

void add_roughing_tests(Suite *suite)
{
    TCase *tests = new_case(suite, "roughing");
    ADD_LOOP(tests, a_study_is_calibrated_and_predicted_within_3_percent, sheets);
    ADD_TESTS(tests, cycles_are_found_zeroed_between_and_lined_up_by_the_tooth);
}
