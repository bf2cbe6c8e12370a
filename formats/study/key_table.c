#include "formats/study/keys.h"

const char *const mill_key_group_titles[MILL_GROUP_COUNT] = {
    [MILL_GROUP_TEST] = "Test",           [MILL_GROUP_CUT] = "Cut",
    [MILL_GROUP_TOOL] = "Tool",           [MILL_GROUP_MATERIAL] = "Material",
    [MILL_GROUP_RECORDING] = "Recording", [MILL_GROUP_TOLERANCE] = "Tolerances",
    [MILL_GROUP_TYPED] = "Typed results", [MILL_GROUP_RECORDER] = "Recorder",
    [MILL_GROUP_DEVICE] = "Device",       [MILL_GROUP_SIMULATION] = "Simulation",
    [MILL_GROUP_COMMAND] = "Command",
};

#define NUMBER(key, in_group, its_unit, low, high)                                                           \
    .name = (key), .group = MILL_GROUP_##in_group, .kind = MILL_NUMBER, .unit = (its_unit),                  \
    .minimum = (low), .maximum = (high)
#define WHOLE(key, in_group, low, high)                                                                      \
    .name = (key), .group = MILL_GROUP_##in_group, .kind = MILL_WHOLE, .unit = "", .minimum = (low),         \
    .maximum = (high)
#define CHOICE(key, in_group, choices)                                                                       \
    .name = (key), .group = MILL_GROUP_##in_group, .kind = MILL_CHOICE, .unit = "", .words = (choices)
#define TEXT(key, in_group, what)                                                                            \
    .name = (key), .group = MILL_GROUP_##in_group, .kind = MILL_TEXT, .unit = (what)
#define SWITCH(key, in_group) .name = (key), .group = MILL_GROUP_##in_group, .kind = MILL_SWITCH, .unit = ""

const struct mill_key mill_keys[MILL_KEY_COUNT] = {
    [MILL_KEY_ID] = { TEXT("id", TEST, "TEXT"), .help = "Name of the test", .aliases = "test_id" },
    [MILL_KEY_GROUP] = { TEXT("group", TEST, "TEXT"), .help = "Label shared by repeats of one test" },
    [MILL_KEY_ROLE] = { CHOICE("role", TEST, "calibrate=calibration validate=validation idle"),
                        .help = "What the test is for. With none it calibrates and is compared in-sample" },

    [MILL_KEY_OPERATION] = { CHOICE("operation", CUT, "mill=milling plunge trochoidal"),
                             .help = "Kind of cut. Forces are modelled for mill only", .fallback = "mill" },
    [MILL_KEY_RPM] = { NUMBER("rpm", CUT, "rpm", 1, 500000), .help = "Programmed spindle speed",
                       .aliases = "spindle_speed" },
    [MILL_KEY_CUTTING_SPEED] = { NUMBER("cutting_speed", CUT, "m/min", 0.01, 20000),
                                 .help = "Speed at the full diameter, in place of rpm", .aliases = "vc" },
    [MILL_KEY_FEED_PER_TOOTH] = { NUMBER("feed_per_tooth", CUT, "mm", 0.00001, 10), .help = "Feed per tooth",
                                  .aliases = "fz" },
    [MILL_KEY_FEED] = { NUMBER("feed", CUT, "mm/min", 0.001, 200000),
                        .help = "Table feed, in place of feed_per_tooth", .aliases = "vf feed_rate" },
    [MILL_KEY_AP] = { NUMBER("ap", CUT, "mm", 0.0001, 1000), .help = "Axial depth of cut",
                      .aliases = "axial_depth" },
    [MILL_KEY_AE] = { NUMBER("ae", CUT, "mm", 0.0001, 1000),
                      .help = "Radial width of cut, from the full diameter inwards",
                      .aliases = "radial_depth" },
    [MILL_KEY_DIRECTION] = { CHOICE("direction", CUT, "up=conventional down=climb"),
                             .help = "Needed when ae is under the diameter" },

    [MILL_KEY_TOOL] = { CHOICE("tool", TOOL, "flat ball fillet=bullnose serrated"),
                        .help = "Shape of the cutter. Forces are modelled for flat, ball and fillet",
                        .fallback = "flat" },
    [MILL_KEY_DIAMETER] = { NUMBER("diameter", TOOL, "mm", 0.01, 1000), .help = "Diameter of the cutter",
                            .aliases = "tool_diameter" },
    [MILL_KEY_FLUTES] = { WHOLE("flutes", TOOL, 1, 60), .help = "Number of teeth", .aliases = "teeth" },
    [MILL_KEY_HELIX] = { NUMBER("helix", TOOL, "deg", -75, 75),
                         .help = "Helix angle, negative for a left-hand helix", .aliases = "helix_angle" },
    [MILL_KEY_CORNER_RADIUS] = { NUMBER("corner_radius", TOOL, "mm", 0, 500),
                                 .help = "Corner radius of a fillet cutter" },
    [MILL_KEY_RUNOUT] = { NUMBER("runout", TOOL, "mm", 0, 1),
                          .help = "Offset of the tool's axis, half of what a dial gauge shows. fit finds it",
                          .words = "fit", .fallback = "0" },
    [MILL_KEY_RUNOUT_ANGLE] = { NUMBER("runout_angle", TOOL, "deg", -360, 360),
                                .help = "Direction of that offset, from the first tooth's tip towards the "
                                        "next tooth",
                                .fallback = "0" },

    [MILL_KEY_MATERIAL] = { TEXT("material", MATERIAL, "TEXT"),
                            .help = "Name of the material. Each is calibrated apart" },
    [MILL_KEY_KTC] = { NUMBER("ktc", MATERIAL, "N/mm²", 0, 1e6), .help = "Tangential cutting coefficient" },
    [MILL_KEY_KRC] = { NUMBER("krc", MATERIAL, "N/mm²", -1e6, 1e6), .help = "Radial cutting coefficient" },
    [MILL_KEY_KAC] = { NUMBER("kac", MATERIAL, "N/mm²", -1e6, 1e6), .help = "Axial cutting coefficient" },
    [MILL_KEY_KTE] = { NUMBER("kte", MATERIAL, "N/mm", -1e4, 1e4), .help = "Tangential edge coefficient" },
    [MILL_KEY_KRE] = { NUMBER("kre", MATERIAL, "N/mm", -1e4, 1e4), .help = "Radial edge coefficient" },
    [MILL_KEY_KAE] = { NUMBER("kae", MATERIAL, "N/mm", -1e4, 1e4), .help = "Axial edge coefficient" },

    [MILL_KEY_FORCE_FILE] = { TEXT("force_file", RECORDING, "FILE"),
                              .help = "Force recording, relative to the sheet; ID.wav, if it exists, unless "
                                      "given" },
    [MILL_KEY_AXES] = { TEXT("axes", RECORDING, "NAMES"),
                        .help = "Channels that hold the force on the tool in x, y and z, with signs",
                        .fallback = "Fx Fy Fz" },
    [MILL_KEY_SCALE] = { NUMBER("scale", RECORDING, "N/unit", 1e-9, 1e9),
                         .help = "Newtons per unit of the file" },
    [MILL_KEY_RATE] = { NUMBER("rate", RECORDING, "Hz", 0.001, 1e8), .help = "Samples per second",
                        .aliases = "sampling_rate sample_rate" },
    [MILL_KEY_FROM] = { NUMBER("from", RECORDING, "s", -1e10, 1e10),
                        .help = "Start of the window, in the file's own time" },
    [MILL_KEY_TO] = { NUMBER("to", RECORDING, "s", -1e10, 1e10),
                      .help = "End of the window, in the file's own time" },
    [MILL_KEY_ZERO] = { CHOICE("zero", RECORDING, "both before after none"),
                        .help = "Which air beside the cut gives the zero. both also removes drift",
                        .fallback = "both" },
    [MILL_KEY_BANDWIDTH] = { NUMBER("bandwidth", RECORDING, "Hz", 0.1, 1e8),
                             .help = "Zero-phase low-pass: spindle harmonics above it are removed",
                             .aliases = "lowpass" },
    [MILL_KEY_TRUE_RPM] = { NUMBER("true_rpm", RECORDING, "rpm", 1, 500000),
                            .help = "Fold at this speed, not at the measured one" },
    [MILL_KEY_PHASE] = { NUMBER("phase", RECORDING, "deg", -360, 360),
                         .help = "Angle of the first tooth at the window's start, not the best-fitting one" },

    [MILL_KEY_TOLERANCE_FORCE] = { NUMBER("tolerance_force", TOLERANCE, "%", 0, 1000),
                                   .help = "Largest error of the peak force that passes", .fallback = "13" },

    [MILL_KEY_MEAN_FX] = { NUMBER("mean_fx", TYPED, "N", -1e7, 1e7),
                           .help = "Mean force on the tool along the feed" },
    [MILL_KEY_MEAN_FY] = { NUMBER("mean_fy", TYPED, "N", -1e7, 1e7),
                           .help = "Mean force on the tool across the feed" },
    [MILL_KEY_MEAN_FZ] = { NUMBER("mean_fz", TYPED, "N", -1e7, 1e7),
                           .help = "Mean force on the tool towards the spindle" },
    [MILL_KEY_MAX_FORCE] = { NUMBER("max_force", TYPED, "N", 0.000001, 1e7), .help = "Peak resultant force" },

    [MILL_KEY_DURATION] = { NUMBER("duration", RECORDER, "s", 0.001, 1e6),
                            .help = "Stop after this long. With a trigger it limits the wait, and then the "
                                    "take" },
    [MILL_KEY_RIG] = { TEXT("rig", RECORDER, "FILE"),
                       .help = "Rig file: devices, channels and their scales" },
    [MILL_KEY_SHEET] = { TEXT("sheet", RECORDER, "FILE"),
                         .help = "Work through the unrecorded tests of a study" },
    [MILL_KEY_RETAKE] = { TEXT("retake", RECORDER, "ID"),
                          .help = "Record only this test of the sheet, and keep its earlier file" },
    [MILL_KEY_TRIGGER] = { NUMBER("trigger", RECORDER, "N", 1e-9, 1e9),
                           .help = "Start when the force leaves the air's level by this much, and stop when "
                                   "it is back. auto is ten times the noise",
                           .words = "auto none=off", .bare = "auto" },
    [MILL_KEY_TRIGGER_CHANNELS] = { TEXT("trigger_channels", RECORDER, "NAMES"),
                                    .help = "Channels whose resultant triggers, if not the forces. The level "
                                            "is then in their unit" },
    [MILL_KEY_PRE_TRIGGER] = { NUMBER("pre_trigger", RECORDER, "s", 0, 120),
                               .help = "Air kept before the trigger", .fallback = "1" },
    [MILL_KEY_POST_TRIGGER] = { NUMBER("post_trigger", RECORDER, "s", 0.01, 3600),
                                .help = "Quiet time that ends a take, and is kept", .fallback = "1" },
    [MILL_KEY_REARM] = { SWITCH("rearm", RECORDER),
                         .help = "Arm again after each take, and number the files" },
    [MILL_KEY_BUFFER] = { NUMBER("buffer", RECORDER, "s", 0.05, 3600),
                          .help = "How long the disk may stall with no loss; what fits 32 MiB, up to 60 s, "
                                  "unless given" },
    [MILL_KEY_TIMEOUT] = { NUMBER("timeout", RECORDER, "s", 0.1, 3600),
                           .help = "How long a device may stay silent", .fallback = "5" },

    [MILL_KEY_INPUTS] = { TEXT("inputs", DEVICE, "LIST"),
                          .help = "Inputs to record, as the device numbers them, such as 1-3; for an SDM630, "
                                  "quantities such as P P1 U1" },
    [MILL_KEY_RANGE] = { TEXT("range", DEVICE, "LIST"),
                         .help = "Full scale, for all inputs or for each: volts on a DAQ, the sensor's unit "
                                 "on an amplifier" },
    [MILL_KEY_SENSITIVITY] = { TEXT("sensitivity", DEVICE, "LIST"),
                               .help = "LabAmp: charge per unit, such as pC/N, for all inputs or for each" },
    [MILL_KEY_RESET_TIME] = { NUMBER("reset_time", DEVICE, "s", 0, 60),
                              .help = "How long a charge amplifier is held in reset", .fallback = "0.5" },
    [MILL_KEY_INTERVAL] = { NUMBER("interval", DEVICE, "s", 0.005, 60),
                            .help = "Time between a meter's readings", .fallback = "0.1" },
    [MILL_KEY_ELEMENT] = { CHOICE("element", DEVICE, "1 2 3 sigma"),
                           .help = "WT310: the element whose power is read, or their sum", .fallback = "1" },
    [MILL_KEY_DATA_TYPE] = { CHOICE("data_type", DEVICE,
                                    "f32=float32 f64=float64 i16=int16 u16=uint16 i32=int32 u32=uint32"),
                             .help = "Type of a raw sample or a Modbus register", .fallback = "f32" },
    [MILL_KEY_REGISTER] = { TEXT("register", DEVICE, "ADDRESS"),
                            .help = "Modbus: read this register, as sent on the wire (52 or 0x34), and not "
                                    "the SDM630's" },
    [MILL_KEY_REGISTER_TABLE] = { CHOICE("register_table", DEVICE, "input=4 holding=3"),
                                  .help = "Modbus: the register's table, or function code",
                                  .fallback = "input" },
    [MILL_KEY_WORD_ORDER] = { CHOICE("word_order", DEVICE, "high low"),
                              .help = "Modbus: which word of the register comes first", .fallback = "high" },
    [MILL_KEY_UNIT_ID] = { WHOLE("unit_id", DEVICE, 0, 255), .help = "Modbus: the meter's address",
                           .fallback = "1" },
    [MILL_KEY_BAUD] = { WHOLE("baud", DEVICE, 300, 1000000),
                        .help =
                            "Speed of a serial line; 9600 for Modbus and 115200 for the 5015A unless given" },
    [MILL_KEY_PARITY] = { CHOICE("parity", DEVICE, "none even odd"), .help = "Modbus RTU: parity",
                          .fallback = "none" },
    [MILL_KEY_STOP_BITS] = { WHOLE("stop_bits", DEVICE, 1, 2), .help = "Modbus RTU: stop bits",
                             .fallback = "1" },

    [MILL_KEY_FAST] = { SWITCH("fast", SIMULATION),
                        .help = "Simulate or replay as fast as possible, not in real time" },
    [MILL_KEY_CUTS] = { WHOLE("cuts", SIMULATION, 1, 10000), .help = "Number of cuts", .fallback = "1" },
    [MILL_KEY_AIR] = { NUMBER("air", SIMULATION, "s", 0, 1e5),
                       .help = "Air around each cut; a sixth of the time, up to 2 s, unless given" },
    [MILL_KEY_RAMP] = { NUMBER("ramp", SIMULATION, "s", 0, 1e5),
                        .help = "Time to enter or leave the cut; half the air's unless given" },
    [MILL_KEY_NOISE] = { NUMBER("noise", SIMULATION, "N", 0, 1e5), .help = "RMS noise on each axis",
                         .fallback = "2" },
    [MILL_KEY_OFFSET] = { NUMBER("offset", SIMULATION, "N", -1e6, 1e6),
                          .help =
                              "Error of the zero at the start, in x; y gets its opposite and z its double",
                          .fallback = "3" },
    [MILL_KEY_DRIFT] = { NUMBER("drift", SIMULATION, "N/s", -1e4, 1e4),
                         .help = "Drift of the zero, shared out like the offset", .fallback = "0.2" },
    [MILL_KEY_SPEED_ERROR] = { NUMBER("speed_error", SIMULATION, "%", -50, 50),
                               .help = "True spindle speed against the programmed one, negative if slow",
                               .fallback = "0" },
    [MILL_KEY_SEED] = { WHOLE("seed", SIMULATION, 0, 2e9),
                        .help = "Seed of the noise and of the spindle's starting angle", .fallback = "1" },

    [MILL_KEY_OUTPUT] = { TEXT("output", COMMAND, "PATH"), .help = "Where to write; -o for short" },
    [MILL_KEY_JSON] = { SWITCH("json", COMMAND), .help = "Print the result as one JSON object" },
    [MILL_KEY_CALIBRATION] = { TEXT("calibration", COMMAND, "FILE"),
                               .help = "A saved calibration: of cutting, or for record, of the sensor" },
    [MILL_KEY_PLOT] = { TEXT("plot", COMMAND, "FILE"), .help = "Draw a figure: .svg, .png or .pdf" },
    [MILL_KEY_CHANNELS] = { TEXT("channels", COMMAND, "NAMES"),
                            .help = "Only these channels; for raw samples, their names or their number" },
    [MILL_KEY_CHECK] = { SWITCH("check", COMMAND), .help = "Exit with status 3 if the verdict is a fail" },
};
