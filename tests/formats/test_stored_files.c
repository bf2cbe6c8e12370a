/* Files as each released format version wrote them. They must open in every later release, so never make them
 * again. All are simulated; the expected values are the settings that they were simulated with. */
#include "formats/recording/events.h"
#include "tests/acquire/recordings.h"

#define SLOT "--diameter 12 --flutes 3 --helix 30 --rpm 4500 --fz 0.1 --ap 2 --ae 12"

static const char *fixture(const char *name)
{
    return project_file(text_of("tests/fixtures/%s", name));
}

/* In a slot, mean Fy = flutes * ap * (Ktc * fz / 4 + Kte / pi). */
static void assert_slot_force(double mean_fy_n)
{
    ASSERT_PERCENT(mean_fy_n, 3 * 2 * (905 * 0.1 / 4 + 13 / M_PI), 0.5);
}

START_TEST(recording_version_1_opens)
{
    const json_t *info = run_json("info '%s'", fixture("recording-1.wav"));
    ASSERT_NEAR(number_at(info, "samples"), 1200, 0);
    ASSERT_NEAR(number_at(info, "conditions.ap"), 2, 0);
    assert_slot_force(number_at(run_json("forces '%s'", fixture("recording-1.wav")), "cuts.0.mean_n.1"));
}
END_TEST

START_TEST(sheet_calibration_and_results_version_1_open)
{
    ASSERT_PERCENT(
        number_at(run_json("calibrate cutting '%s'", fixture("sheet-1.csv")), "coefficients.ktc.value"), 905,
        0.01);
    assert_slot_force(number_at(
        run_json("predict forces " SLOT " --calibration '%s'", fixture("calibration-1.json")), "mean_n.1"));
    assert_slot_force(number_at(
        run_json("predict forces " SLOT " --calibration '%s'", fixture("results-1.json")), "mean_n.1"));
}
END_TEST

START_TEST(rig_sensor_and_events_version_1_open)
{
    write_bytes("raw", (float[]){ 510, 1010 }, 2 * sizeof(float));
    ASSERT_ENDS(record_input("raw", text_of("--rig '%s' -o cut.wav", fixture("rig-1.ini"))), 0, "");
    ASSERT_NEAR(read_trace("cut.wav", "Fx").values[0], 50, 1e-4);
    ASSERT_NEAR(read_trace("cut.wav", "Fy").values[0], 50, 1e-4);
    ASSERT_WARNS(run_json("info '%s'", fixture("recording-1.wav")),
                 "at 0.1000 s: sim: input 2 is overloaded");
}
END_TEST

#define EVENTS_1 "# millscope events, format version 1: time in s, kind, text\n"
#define LEFT_UNDECIDED "0.2400\tstop\tkey\n\tstop\tit has a fault, and is left undecided\n"

static const struct {
    const char *text;
    bool is_usable;
} events_1[] = {
    { EVENTS_1 "0.2400\tstop\tsignal\n", true },
    { EVENTS_1 "0.2400\tfault\tsim: silent\n0.2400\tstop\tdevice fault\n", true },
    { EVENTS_1, false },
    { EVENTS_1 "\tstop\tinterrupted, and kept\n", true },
    { EVENTS_1 LEFT_UNDECIDED, false },
    { EVENTS_1 LEFT_UNDECIDED "\tstop\tinterrupted, and kept\n", true },
};

START_TEST(events_version_1_keep_their_meaning)
{
    write_file("cut.events.txt", events_1[_i].text);
    ck_assert(mill_events_review("cut.wav", NULL) == events_1[_i].is_usable);
    ASSERT_OK(mill_events_decide("cut.wav", MILL_TAKE_REJECTED, &fault));
    ck_assert(!mill_events_review("cut.wav", NULL));
    ASSERT_OK(mill_events_decide("cut.wav", MILL_TAKE_KEPT, &fault));
    ck_assert(mill_events_review("cut.wav", NULL));
}
END_TEST

START_TEST(events_version_2_open)
{
    struct mill_notes notes = { 0 };
    ck_assert(!mill_events_review(fixture("recording-2.wav"), &notes));
    ck_assert(mill_notes_have(&notes, MILL_NOTE_TAKE_REJECTED));
    mill_notes_free(&notes);
}
END_TEST

START_TEST(idle_version_1_opens)
{
    const json_t *result =
        run_json("predict power " SLOT " --km 1 --calibration '%s'", fixture("idle-1.json"));
    ASSERT_NEAR(number_at(result, "idle_w"), 516.6 - 0.0469 * 4500 + 8.259e-6 * 4500 * 4500, 0.1);
}
END_TEST

START_TEST(a_newer_or_damaged_calibration_is_refused)
{
    const char *saved = read_file(fixture("calibration-1.json"));
    write_file("newer.json", replaced(saved, "\"format_version\": 1", "\"format_version\": 99"));
    ASSERT_ENDS(run("predict forces " SLOT " --calibration newer.json"), 1, "update millscope");
    write_file("damaged.json", replaced(saved, "\"krc\"", "\"lost\""));
    ASSERT_ENDS(run("predict forces " SLOT " --calibration damaged.json"), 1, "krc is missing");
}
END_TEST

/* It holds a gain of 2 at every frequency over 0, so a swing is halved. */
START_TEST(response_version_1_opens)
{
    double plain_n =
        number_at(run_json("forces '%s'", fixture("recording-1.wav")), "cuts.0.peak_to_peak_n.1");
    const json_t *result =
        run_json("forces '%s' --dynamometer '%s'", fixture("recording-1.wav"), fixture("response-1.json"));
    ASSERT_PERCENT(number_at(result, "cuts.0.peak_to_peak_n.1"), plain_n / 2, 10);
    assert_slot_force(number_at(result, "cuts.0.mean_n.1"));
}
END_TEST

START_TEST(a_report_repeats_the_warnings_of_a_calibration_that_has_no_notes)
{
    json_t *saved = kept(json_load_file(fixture("calibration-1.json"), 0, NULL));
    json_array_append_new(mill_get(json_array_get(mill_get(saved, "materials"), 0), "warnings"),
                          json_string("it is old"));
    ck_assert_int_eq(json_dump_file(saved, "old.json", 0), 0);
    const json_t *results = run_json("report '%s' -o report --calibration old.json", fixture("sheet-1.csv"));
    ck_assert_str_eq(text_at(results, "calibration.materials.0.notes.0.code"), "uncoded");
    ASSERT_WARNS(results, "calibration of Al 7075: it is old");
}
END_TEST

void add_stored_files_tests(Suite *suite)
{
    TCase *tests = new_case(suite, "stored files");
    ADD_LOOP(tests, events_version_1_keep_their_meaning, events_1);
    ADD_TESTS(tests, events_version_2_open, recording_version_1_opens, idle_version_1_opens,
              rig_sensor_and_events_version_1_open, sheet_calibration_and_results_version_1_open,
              a_newer_or_damaged_calibration_is_refused, response_version_1_opens,
              a_report_repeats_the_warnings_of_a_calibration_that_has_no_notes);
}
