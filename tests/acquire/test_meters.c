#include "tests/acquire/recordings.h"
#include "tests/emulators/loopback.h"
#include "tests/emulators/meters.h"

enum meter { TCP, RTU, WT310 };

/* Gives the address. */
static const char *plug_in(enum meter meter, struct meter_options options)
{
    char name[64];
    if (meter == TCP)
        return text_of("modbus://127.0.0.1:%d", modbus_tcp_start(options));
    if (meter == WT310) {
        wt310_plug_in(options);
        return "wt310";
    }
    modbus_rtu_start(options, name, sizeof name);
    return text_of("modbus-rtu:%s", name);
}

/* Gives the last reading, having seen each before it once and in order. */
static double check_readings(void)
{
    struct trace power = read_trace("cut.wav", "P");
    double last_w = power.values[0];
    ASSERT_NEAR(last_w, METER_FIRST_W + 1, 1);
    for (size_t i = 1; i < power.count; i++) {
        if (isnan(power.values[i]) || power.values[i] == last_w)
            continue;
        ASSERT_NEAR(power.values[i], last_w + 1, 0);
        last_w++;
    }
    return last_w;
}

static const enum meter meters[] = { TCP, RTU, WT310 };

START_TEST(each_reading_arrives_once_and_in_order)
{
    const json_t *result =
        run_json("record %s -o cut.wav --duration 1", plug_in(meters[_i], (struct meter_options){ 0 }));
    ASSERT_QUIET(result);
    ASSERT_NEAR(number_at(result, "samples"), 100, 0);
    ck_assert_double_gt(check_readings(), METER_FIRST_W + 3);
    ck_assert_str_eq(text_at(run_json("info cut.wav"), "channels.0.unit"), "W");
    if (meters[_i] == WT310)
        ASSERT_HOLDS(wt310_commands(), ":NUM:NORM:ITEM1 P,1\n:RATE 100MS\n:STAT:FILT1 FALL\n");
}
END_TEST

static const struct {
    enum meter meter;
    enum meter_fault fault;
    const char *cause;
} faults[] = {
    { TCP, METER_SILENT, "timed out" },       { TCP, METER_UNPLUGGED, "cannot read register 0x0034" },
    { TCP, METER_MALFORMED, "Invalid data" }, { RTU, METER_SILENT, "timed out" },
    { RTU, METER_MALFORMED, "Invalid CRC" },  { WT310, METER_SILENT, "silent" },
    { WT310, METER_UNPLUGGED, "unplugged" },  { WT310, METER_MALFORMED, "malformed" },
};

START_TEST(a_fault_keeps_what_came_before_and_is_named)
{
    const char *address =
        plug_in(faults[_i].meter, (struct meter_options){ .fault = faults[_i].fault, .fault_reading = 5 });
    ASSERT_ENDS(run("record %s -o cut.wav --timeout 0.6", address), 3, faults[_i].cause);
    ASSERT_NEAR(check_readings(), METER_FIRST_W + 4, 0);
}
END_TEST

START_TEST(one_bad_reply_is_ridden_out)
{
    const char *address =
        plug_in(meters[_i], (struct meter_options){ .fault = METER_ONE_BAD_REPLY, .fault_reading = 3 });
    ASSERT_WARNS(run_json("record %s -o cut.wav --duration 1", address), "a reading is missed");
    ck_assert_double_gt(check_readings(), METER_FIRST_W + 3);
}
END_TEST

START_TEST(other_quantities_and_a_register_of_the_users_are_read)
{
    const char *address = plug_in(RTU, (struct meter_options){ 0 });
    run_json("record %s -o both.wav --duration 0.1 --inputs 'U1 P'", address);
    ASSERT_NEAR(read_trace("both.wav", "U1").values[0], 230.2, 1e-4);
    run_json("record %s -o own.wav --duration 0.1 --register 0x64 --register-table holding --data-type i32 "
             "--word-order low",
             address);
    ASSERT_NEAR(read_trace("own.wav", "P").values[0], -123456, 0);
    ASSERT_ENDS(run("record %s -o cut.wav --register 7", address), 1, "Illegal data address");
    ASSERT_ENDS(run("record %s -o cut.wav --unit-id 2 --timeout 0.2", address), 1, "unit_id");
    ASSERT_ENDS(run("record %s -o cut.wav --baud 9601", address), 1, "baud is 9601");
}
END_TEST

START_TEST(a_wt310_over_its_range_gives_a_gap_and_no_number)
{
    wt310_plug_in((struct meter_options){ .fault = METER_OVER_RANGE, .fault_reading = 2 });
    ASSERT_ENDS(run("record wt310 -o cut.wav --duration 1.5"), 3, "overloaded");
    ck_assert_double_lt(number_at(run_json("info cut.wav"), "channels.0.max"), 2 * METER_FIRST_W);
    ASSERT_ENDS(run("record wt310 -o other.wav --element sigma"), 1, "Illegal parameter value");
}
END_TEST

START_TEST(another_yokogawa_with_the_same_usb_id_is_refused)
{
    wt310_plug_in((struct meter_options){ .identity = "YOKOGAWA,WT1806-06,0,F2.33" });
    ASSERT_ENDS(run("record wt310 -o cut.wav"), 1, "WT1806");
}
END_TEST

static struct {
    int terminal;
    char heard[256], mode;
} charge_meter = { .mode = '1' };

static void *serve_5015a(void *context)
{
    for (char *end = charge_meter.heard; end + 1 < charge_meter.heard + sizeof charge_meter.heard &&
                                         receive_all(charge_meter.terminal, end, 1);
         end++) {
        if (mill_ends_with(charge_meter.heard, "RO0\r\n") || mill_ends_with(charge_meter.heard, "RO1\r\n"))
            charge_meter.mode = end[-2];
        if (mill_ends_with(charge_meter.heard, "RO\r\n"))
            send_all(charge_meter.terminal, (char[]){ 'R', 'O', charge_meter.mode, '\r', '\n' }, 5);
    }
    return context;
}

START_TEST(a_5015a_is_reset_measures_and_is_left_in_reset)
{
    char name[64];
    charge_meter.terminal = open_terminal(name, sizeof name);
    preload_own("shim.so");
    write_file("rig.ini", text_of("[device daq]\naddress = sim\n[device amplifier]\naddress = "
                                  "5015a:%s\nrange = 300\nreset_time = 0.05\n",
                                  name));
    start_thread(serve_5015a, NULL);
    run_json("record --rig rig.ini -o cut.wav --duration 0.2");
    ck_assert_str_eq(charge_meter.heard, "CT0\r\nRO0\r\nRO\r\nCH1:CT0:18,300\r\nRO1\r\nRO\r\nRO0\r\nRO\r\n");
    ASSERT_ENDS(run("record 5015a:%s -o alone.wav", name), 1, "no channels");
    open_terminal(name, sizeof name);
    ASSERT_ENDS(run("record 5015a:%s -o silent.wav --timeout 0.2", name), 1, "silent");
}
END_TEST

void add_meters_tests(Suite *suite)
{
    TCase *tests = new_case(suite, "meters");
    ADD_LOOP(tests, each_reading_arrives_once_and_in_order, meters);
    ADD_LOOP(tests, a_fault_keeps_what_came_before_and_is_named, faults);
    tcase_add_loop_test(tests, one_bad_reply_is_ridden_out, TCP, RTU + 1);
    ADD_TESTS(tests, other_quantities_and_a_register_of_the_users_are_read,
              a_wt310_over_its_range_gives_a_gap_and_no_number,
              another_yokogawa_with_the_same_usb_id_is_refused,
              a_5015a_is_reset_measures_and_is_left_in_reset);
}
