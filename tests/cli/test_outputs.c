/* What the commands write, and what they leave alone. */
#include <sys/stat.h>
#include <unistd.h>

#include "formats/files.h"
#include "tests/analyze/traces.h"
#include "tests/calibrate/taps.h"
#include "tests/suites.h"

#define SCALLOP "predict scallop --diameter 10 --corner-radius 2 --lead 10 "
#define TOOLPATH "toolpath --diameter 10 --slot-width 20 --step 1 --length 3 --ap 6 --rpm 2000 --feed 600 "

static void write_inputs(void)
{
    run_json("record sim -o cut.wav --fast --duration 1.5");
    write_file("tests.csv", read_file(project_file("tests/fixtures/sheet-1.csv")));
    write_file("loads.csv", read_file(project_file("tests/fixtures/loads-1.csv")));
    write_texture("wall.csv", (struct texture){ .length_mm = 5, .spacing_um = 5, .noise_um = 1 });
    write_file("idle.csv", "rpm,power\n3000,450\n4000,461\n5000,489\n6000,532\n");
    write_file("meter.csv", "t,P [W]\n0,470\n1,470\n2,1200\n3,1200\n4,470\n");
    write_taps("taps.csv");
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

void add_outputs_tests(Suite *suite)
{
    TCase *tests = new_case(suite, "outputs");
    ADD_LOOP(tests, a_figure_that_is_not_written_is_a_failure, drawers);
    ADD_TESTS(tests, a_spectrum_of_no_cut_is_a_failure);
}
