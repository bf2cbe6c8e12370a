/* What the commands write, and what they leave alone. */
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"
#include "tests/cli/inputs.h"
#include "tests/suites.h"

#define SCALLOP "predict scallop --diameter 10 --corner-radius 2 --lead 10 "
#define TOOLPATH "toolpath --diameter 10 --slot-width 20 --step 1 --length 3 --ap 6 --rpm 2000 --feed 600 "

static void write_inputs(void)
{
    run_json("record sim -o cut.wav --fast --duration 1.5");
    write_text_inputs();
}

static const char *const drawers[] = {
    "plot cut.wav -o",
    "forces cut.wav --plot",
    "forces cut.wav --spectrum",
    "power meter.csv --plot",
    "surface wall.csv --plot",
    "calibrate idle idle.csv -o result.json --plot",
    "calibrate dynamometer taps.csv -o result.json --plot",
    SCALLOP "--stepover 1 -o result.json --plot",
    SCALLOP "--stepover 1,2 -o result.json --plot",
    TOOLPATH "-o result.nc --plot",
};

START_TEST(a_figure_that_is_not_written_is_a_failure)
{
    write_inputs();
    ASSERT_ENDS(run("%s absent/figure.svg", drawers[_i]), 1, "absent/figure.svg: cannot write it");
    setenv("PATH", "/nonexistent", 1);
    ASSERT_ENDS(run("%s figure.svg", drawers[_i]), 1, "figure.svg: cannot start gnuplot");
    ck_assert(!mill_file_exists("result.json") && !mill_file_exists("result.nc"));
}
END_TEST

START_TEST(a_spectrum_of_no_cut_is_a_failure)
{
    run_json("record sim -o air.wav --fast --ktc 0 --krc 0 --kac 0 --kte 0 --kre 0 --kae 0");
    ASSERT_ENDS(run("forces air.wav --spectrum air.svg"), 1, "needs a steady cut");
}
END_TEST

#define CUT "--diameter 12 --flutes 3 --helix 30 --rpm 4500 --fz 0.1 --ap 2 --ae 12 "
#define FINISH                                                                                               \
    "--diameter 10 --corner-radius 2 --lead 10 --scallop 0.01 --rpm 6000 --flutes 2 --fz 0.05 --ap 0.3 "

static const struct {
    const char *words, *file;
} writers[] = {
    { "plot cut.wav -o", "out.png" },
    { "forces cut.wav --plot", "out.pdf" },
    { "forces cut.wav --spectrum", "out.svg" },
    { "power meter.csv --plot", "out.svg" },
    { "surface wall.csv --plot", "out.svg" },
    { "calibrate cutting tests.csv -o", "out.json" },
    { "calibrate idle idle.csv -o", "out.json" },
    { "calibrate sensor loads.csv -o", "out.json" },
    { "calibrate dynamometer taps.csv -o", "out.json" },
    { TOOLPATH "-o", "out.txt" },
    { "predict forces tests.csv --ktc 900 --krc 500 -o", "out.csv" },
    { "predict forces " CUT "--ktc 900 --krc 500 -o", "out.json" },
    { "predict power " CUT "--km 1 -o", "out.csv" },
    { "predict trochoid --diameter 10 --slot-width 20 --step 1 -o", "out.csv" },
    { SCALLOP "--stepover 1,2 -o", "out.json" },
    { "predict stepover --diameter 10 --corner-radius 2 --lead 10 --scallop 0.01,0.02 -o", "out.csv" },
    { "predict orientation " FINISH "-o", "out.csv" },
    { "predict removal " FINISH "-o", "out.csv" },
};

START_TEST(a_command_replaces_its_own_result_and_no_other_file)
{
    write_inputs();
    const char *line = text_of("%s %s", writers[_i].words, writers[_i].file);
    const char *const precious[] = { "t,Fx\n0,1\n1,2\n", "{ \"bench\": 3 }", "%\nG0 X1\nM30\n",
                                     "\x89PNG of a chip", "%PDF-1.4" };
    for (size_t i = 0; i < MILL_COUNT(precious); i++) {
        write_file(writers[_i].file, precious[i]);
        ASSERT_ENDS(run("%s", line), 1, "so it is kept");
        ck_assert_str_eq(read_file(writers[_i].file), precious[i]);
    }
    run_json("%s --overwrite", line);
    run_json("%s", line);
    /* mktemp leaves an empty file for a script to fill. */
    write_file(writers[_i].file, "");
    run_json("%s", line);
}
END_TEST

START_TEST(a_calibration_of_another_kind_is_kept)
{
    write_inputs();
    run_json("calibrate dynamometer taps.csv -o saved.json");
    ASSERT_ENDS(run("calibrate cutting tests.csv -o saved.json"), 1, "no earlier calibration of cutting");
    run_json("report tests.csv -o report");
    ASSERT_ENDS(run("calibrate cutting tests.csv -o report/results.json"), 1, "so it is kept");
    ASSERT_ENDS(run(SCALLOP "--stepover 1 -o saved.json"), 1, "no earlier prediction");
    ASSERT_ENDS(run(SCALLOP "--stepover 1 -o report/summary.csv"), 1, "no earlier prediction");
}
END_TEST

START_TEST(an_input_is_kept_under_every_spelling)
{
    run_json(SCALLOP "--stepover 1,2 -o cases.csv");
    ck_assert(mkdir("sub", 0777) == 0 && symlink("cases.csv", "soft.csv") == 0 &&
              link("cases.csv", "hard.csv") == 0);
    const char *const spellings[] = { "cases.csv", "./sub/../cases.csv", "soft.csv", "hard.csv" };
    for (size_t i = 0; i < MILL_COUNT(spellings); i++) {
        ASSERT_ENDS(run(SCALLOP "cases.csv -o %s", spellings[i]), 1, "would overwrite this input");
        ASSERT_ENDS(run(SCALLOP "%s -o cases.csv", spellings[i]), 1, "would overwrite this input");
    }
}
END_TEST

START_TEST(a_prediction_that_became_a_sheet_is_kept)
{
    run_json(SCALLOP "--stepover 1,2 -o cases.csv");
    write_file("cases.csv", replaced(read_file("cases.csv"), "warnings", "ra"));
    ASSERT_ENDS(run(SCALLOP "--stepover 1,2 -o cases.csv"), 1, "so it is kept");
}
END_TEST

START_TEST(every_name_is_checked_before_anything_is_written)
{
    write_inputs();
    ASSERT_ENDS(run("calibrate idle idle.csv --plot idle.svg -o tests.csv"), 1, "so it is kept");
    ASSERT_ENDS(run("calibrate idle idle.csv --plot idle.svg -o absent/idle.json"), 1, "cannot write it");
    ASSERT_ENDS(run("forces cut.wav --plot idle.svg --spectrum ./idle.svg"), 2, "name the same file");
    ck_assert_int_eq(mkfifo("pipe", 0666), 0);
    ASSERT_ENDS(run("calibrate idle idle.csv --plot idle.svg -o pipe --overwrite"), 1, "a pipe or a device");
    ck_assert(!mill_file_exists("idle.svg"));
}
END_TEST

static const struct {
    const char *words, *file;
} keepers[] = {
    { "convert cut.wav meter.csv", "meter.csv" },
    { "convert wall.csv -o meter.csv", "meter.csv" },
    { "convert meter.csv cut.wav", "cut.wav" },
    { "convert cut.wav cut.wav --from 1", "cut.wav" },
    { "record sim --fast --seed 7 -o cut.wav", "cut.wav" },
    { "init idle-power .", "tests.csv" },
};

static const char *checksum_of(const char *path)
{
    char sha256[MILL_SHA256_TEXT];
    ASSERT_OK(mill_file_sha256(path, sha256, &fault));
    return text_of("%s", sha256);
}

START_TEST(a_measurement_or_a_sheet_is_replaced_only_on_request)
{
    write_inputs();
    const char *before = checksum_of(keepers[_i].file);
    ASSERT_ENDS(run("%s", keepers[_i].words), 1, "--overwrite");
    ck_assert_str_eq(checksum_of(keepers[_i].file), before);
    run_json("%s --overwrite", keepers[_i].words);
    ck_assert_str_ne(checksum_of(keepers[_i].file), before);
}
END_TEST

START_TEST(a_recording_stays_until_its_replacement_has_begun)
{
    write_inputs();
    const char *before = checksum_of("cut.wav");
    ASSERT_ENDS(run("record sim --fast --trigger 1e6 -o cut.wav --overwrite"), 1, "never fired");
    ck_assert_str_eq(checksum_of("cut.wav"), before);
    run_json("convert meter.csv cut.wav --overwrite");
    ck_assert(!mill_file_exists("cut.events.txt"));
}
END_TEST

START_TEST(events_never_replace_the_users_notes)
{
    const char *notes = "coolant came on late\n";
    const char *const files[] = { "a.events.txt", "b-001.events.txt", "c.take-1.events.txt" };
    for (size_t i = 0; i < MILL_COUNT(files); i++)
        write_file(files[i], notes);
    write_file("tests.csv", "id,fz\nc,0.1\na,0.1\n");
    ASSERT_ENDS(run("record sim --fast -o a.wav"), 1, "a.events.txt: millscope did not write it");
    ASSERT_ENDS(run("record sim --fast --sheet tests.csv"), 1, "line 3: a.events.txt");
    ck_assert(!mill_file_exists("a.wav") && !mill_file_exists("c.wav"));
    run_json("record sim --fast --trigger --rearm -o b.wav");
    ck_assert(mill_file_exists("b-002.wav"));
    ASSERT_ENDS(run("convert b-002.wav a.wav"), 1, "a.events.txt");
    write_file("tests.csv", "id,fz\nc,0.1\n");
    run_json("record sim --fast --sheet tests.csv");
    run_json("record sim --fast --sheet tests.csv --retake c");
    for (size_t i = 0; i < MILL_COUNT(files); i++)
        ck_assert_str_eq(read_file(files[i]), notes);
}
END_TEST

void add_outputs_tests(Suite *suite)
{
    TCase *tests = new_case(suite, "outputs");
    ADD_LOOP(tests, a_figure_that_is_not_written_is_a_failure, drawers);
    ADD_LOOP(tests, a_command_replaces_its_own_result_and_no_other_file, writers);
    ADD_LOOP(tests, a_measurement_or_a_sheet_is_replaced_only_on_request, keepers);
    ADD_TESTS(tests, a_recording_stays_until_its_replacement_has_begun, events_never_replace_the_users_notes,
              a_spectrum_of_no_cut_is_a_failure, a_calibration_of_another_kind_is_kept,
              an_input_is_kept_under_every_spelling, a_prediction_that_became_a_sheet_is_kept,
              every_name_is_checked_before_anything_is_written);
}
