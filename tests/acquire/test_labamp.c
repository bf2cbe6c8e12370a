#include <signal.h>

#include "tests/acquire/recordings.h"
#include "tests/emulators/labamp.h"
#include "tests/emulators/loopback.h"

#define RECORD "record labamp://127.0.0.1:%d -o cut.wav --reset-time 0 --json "
enum { FAULT_SCAN = 4 * LABAMP_FRAME_SCANS };

static void assert_left_at_rest(void)
{
    struct labamp_state state = labamp_look();
    ck_assert(!state.is_running && !state.is_enabled && !state.is_registered && !state.is_stream_open);
}

static const struct labamp_options kinds[] = { { .is_5165 = false },
                                               { .is_awkward = true },
                                               { .is_5165 = true, .is_awkward = true } };

START_TEST(each_sample_arrives_once_and_in_order)
{
    int port = labamp_start(kinds[_i]);
    struct outcome outcome = run(
        RECORD "--duration 0.5 --rate 25000 --inputs 1-3 --sensitivity '-7.9 -7.8 -3.7' --range 500", port);
    ASSERT_ENDS(outcome, 0, "");
    ASSERT_QUIET(outcome.json);
    struct count count = check_counting("cut.wav", 3, counting_from_1, 0);
    ck_assert(count.frames == 12500 && count.lost == 0 && count.rate_hz == 25000);
    ck_assert_str_eq(labamp_parameter("/measChannel/3/sensor/type/charge/sensitivity"), "-3.7");
    ck_assert_str_eq(labamp_parameter("/measChannel/2/sensor/type/charge/physicalRange"), "500");
    ck_assert_str_eq(text_at(run_json("info cut.wav"), "devices.0.inputs.1.sensitivity"), "-7.8");
    ck_assert_uint_eq(labamp_look().resets, !kinds[_i].is_5165);
    assert_left_at_rest();
}
END_TEST

static const int signals[] = { SIGINT, SIGTERM, SIGHUP };

START_TEST(a_signal_keeps_every_sample_that_was_sent)
{
    struct process process = start(RECORD, labamp_start((struct labamp_options){ 0 }));
    WAIT_UNTIL(labamp_look().scans > 2000);
    kill(process.id, signals[_i]);
    struct outcome outcome = finish_process(process);
    ASSERT_ENDS(outcome, 0, "");
    ck_assert_str_eq(text_at(outcome.json, "stopped_by"), "signal");
    ck_assert_uint_eq(check_counting("cut.wav", 2, counting_from_1, 0).frames, labamp_look().scans);
    assert_left_at_rest();
}
END_TEST

START_TEST(an_overrun_becomes_a_gap_of_the_right_length)
{
    int port = labamp_start((struct labamp_options){ .fault = LABAMP_OVERRUN, .fault_scan = FAULT_SCAN });
    ASSERT_ENDS(run(RECORD "--duration 0.6", port), 3, "buffer overran");
    struct count count = check_counting("cut.wav", 2, counting_from_1, 0);
    ck_assert(count.frames == 6000 && count.first_lost == FAULT_SCAN &&
              count.lost == LABAMP_OVERRUN_FRAMES * LABAMP_FRAME_SCANS);
    ASSERT_WARNS(run_json("info cut.wav"), "at 0.2048 s");
}
END_TEST

START_TEST(a_clock_that_is_set_makes_no_gap)
{
    int port = labamp_start((struct labamp_options){ .fault = LABAMP_SKEW, .fault_scan = FAULT_SCAN });
    ASSERT_ENDS(run(RECORD "--duration 0.4", port), 0, "clock was changed");
    ck_assert_uint_eq(check_counting("cut.wav", 2, counting_from_1, 0).lost, 0);
}
END_TEST

static const struct {
    enum labamp_fault fault;
    const char *cause;
} faults[] = {
    { LABAMP_MALFORMED, "malformed frame" },
    { LABAMP_HUGE_FRAME, "impossible size" },
    { LABAMP_SILENT, "silent for 1 s" },
    { LABAMP_UNPLUGGED, "cut off" },
    { LABAMP_RECONFIGURED, "settings were changed" },
};

START_TEST(a_fault_keeps_what_came_before_and_is_named)
{
    int port = labamp_start((struct labamp_options){ .fault = faults[_i].fault, .fault_scan = FAULT_SCAN });
    ASSERT_ENDS(run(RECORD "--timeout 1", port), 3, faults[_i].cause);
    struct count count = check_counting("cut.wav", 2, counting_from_1, 0);
    ck_assert(count.frames == FAULT_SCAN && count.lost == 0);
    ASSERT_HOLDS(read_file("cut.events.txt"), faults[_i].cause);
    if (faults[_i].fault != LABAMP_UNPLUGGED)
        assert_left_at_rest();
}
END_TEST

START_TEST(overloads_and_altered_settings_are_reported)
{
    struct outcome outcome = run(RECORD "--duration 0.5 --range 99999",
                                 labamp_start((struct labamp_options){ .overloaded_input = 2 }));
    ASSERT_ENDS(outcome, 0, "input 2 is overloaded");
    ASSERT_WARNS(outcome.json, "physicalRange = 10000");
    ck_assert(json_is_true(value_at(outcome.json, "overloaded")));
    ASSERT_WARNS(run_json("info cut.wav"), "input 2 is overloaded");
}
END_TEST

static const struct {
    struct labamp_options options;
    const char *flags, *message;
} refusals[] = {
    { { .refused_path = "/api/daq/stream/open" }, "", "refused /api/daq/stream/open" },
    { { .refused_path = "/api/daq/measurement/start" }, "", "not_possible" },
    { { .fault = LABAMP_SILENT }, "--timeout 1", "silent" },
    { { .is_5165 = false }, "--rate 6250", "choose from 10 100 1000 2500 10000" },
    { { .is_5165 = true }, "--inputs 1-5", "from 1 to 4" },
    { { .is_5165 = true }, "--range '1 2 3'", "3 values for 2 input(s)" },
    { { .lacks_licence = true }, "", "no DAQ licence" },
};

START_TEST(a_failed_start_leaves_no_file_and_no_client)
{
    ASSERT_ENDS(run(RECORD "%s", labamp_start(refusals[_i].options), refusals[_i].flags), 1,
                refusals[_i].message);
    struct labamp_state state = labamp_look();
    ck_assert(!mill_file_exists("cut.wav") && !state.is_running && !state.is_registered &&
              !state.is_stream_open);
}
END_TEST

START_TEST(a_server_that_never_answers_is_given_up)
{
    int port = 0;
    listen_on_loopback(&port);
    ASSERT_ENDS(run(RECORD "--timeout 0.3", port), 1, "no answer to /api/about");
}
END_TEST

void add_labamp_tests(Suite *suite)
{
    TCase *tests = new_case(suite, "labamp");
    ADD_LOOP(tests, each_sample_arrives_once_and_in_order, kinds);
    ADD_LOOP(tests, a_signal_keeps_every_sample_that_was_sent, signals);
    ADD_LOOP(tests, a_fault_keeps_what_came_before_and_is_named, faults);
    ADD_LOOP(tests, a_failed_start_leaves_no_file_and_no_client, refusals);
    ADD_TESTS(tests, an_overrun_becomes_a_gap_of_the_right_length, a_clock_that_is_set_makes_no_gap,
              overloads_and_altered_settings_are_reported, a_server_that_never_answers_is_given_up);
}
