/* Programs are read back by a small interpreter, and held against the path's defining formula. */
#include "tests/analyze/loops.h"
#include "tests/suites.h"

enum { MOVES_MAX = 40000, CURVE_POINTS = 20000 };

static struct move {
    bool is_rapid;
    double x_mm, y_mm, z_mm;
} moves[MOVES_MAX];

static size_t interpret(const char *program)
{
    struct move now = { true, NAN, NAN, NAN };
    size_t count = 0;
    bool spins = false;
    for (const char *line = program; *line; line = strchr(line, '\n') + 1) {
        spins = strncmp(line, "S2000 M3\n", 9) == 0 || (spins && strncmp(line, "M5", 2) != 0);
        if (strncmp(line, "G0 ", 3) != 0 && strncmp(line, "G1 ", 3) != 0)
            continue;
        now.is_rapid = line[1] == '0';
        for (char *word = (char *)line + 2; *word == ' ';) {
            double *axis_mm = word[1] == 'X' ? &now.x_mm : &now.y_mm;
            axis_mm = word[1] == 'Z' ? &now.z_mm : axis_mm;
            *axis_mm = strtod(word + 2, &word);
        }
        ck_assert(count < MOVES_MAX && (spins || now.is_rapid));
        moves[count++] = now;
    }
    ck_assert(!spins && count > 2 && moves[0].z_mm == 10 && isnan(moves[0].x_mm) &&
              moves[count - 1].z_mm == 10);
    return count;
}

static double distance_to_move_mm(struct spot point, const struct move *move)
{
    double x_mm = move->x_mm - move[-1].x_mm;
    double y_mm = move->y_mm - move[-1].y_mm;
    double share = ((point.x_mm - move[-1].x_mm) * x_mm + (point.y_mm - move[-1].y_mm) * y_mm) /
                   (x_mm * x_mm + y_mm * y_mm);
    share = fmin(1, fmax(0, share));
    return hypot(move[-1].x_mm + share * x_mm - point.x_mm, move[-1].y_mm + share * y_mm - point.y_mm);
}

START_TEST(a_trochoidal_program_follows_its_path_within_the_tolerance)
{
    for (int trial = 0; trial < 8; trial++) {
        struct loop loop = random_loop(trial);
        double tolerance_mm = trial % 2 ? 0.002 : 0.02;
        const json_t *result =
            run_json("toolpath %s --length 5 --ap 3 --rpm 2000 --feed 600 --chord-tolerance %g",
                     loop_flags(&loop), tolerance_mm);
        size_t count = interpret(text_at(result, "gcode"));
        ck_assert(moves[3].z_mm == -3 && !moves[3].is_rapid && moves[3].x_mm < -loop.diameter_mm / 2);
        double shift_mm = moves[3].x_mm - loop_at(&loop, 0).x_mm;
        double worst_mm = 0;
        size_t at = 4;
        for (int i = 0; i < CURVE_POINTS; i++) {
            struct spot point = loop_at(&loop, number_at(result, "cycles") * i / CURVE_POINTS);
            point.x_mm += shift_mm;
            while (at + 2 < count &&
                   distance_to_move_mm(point, &moves[at + 1]) <= distance_to_move_mm(point, &moves[at]))
                at++;
            worst_mm = fmax(worst_mm, distance_to_move_mm(point, &moves[at]));
        }
        ck_assert(worst_mm <= tolerance_mm && worst_mm > tolerance_mm / 2 && at + 4 > count);
        for (size_t i = 4; i + 1 < count; i++)
            ck_assert(!moves[i].is_rapid && moves[i].z_mm == -3);
        ck_assert(moves[count - 1].x_mm == moves[count - 2].x_mm &&
                  moves[count - 1].y_mm == moves[count - 2].y_mm);
    }
}
END_TEST

START_TEST(plunges_go_down_at_the_feed_and_back_off_the_wall_as_they_rise)
{
    run_json("toolpath --operation plunge --diameter 20 --step 3 --ap 30 --length 20 --rpm 2000 --flutes 2 "
             "--fz 0.1 -o slot.nc --plot slot.svg");
    ASSERT_HOLDS(read_file("slot.nc"), "\nF400.000\n");
    ASSERT_HOLDS(read_file("slot.svg"), "rapid");
    size_t count = interpret(read_file("slot.nc"));
    int plunges = 0;
    for (size_t i = 2; i < count; i++) {
        if (moves[i - 1].z_mm < 0)
            ASSERT_NEAR(moves[i].x_mm - moves[i - 1].x_mm, -0.5, 1e-9);
        else
            ck_assert(moves[i].x_mm == moves[i - 1].x_mm || moves[i].z_mm > 0);
        ck_assert(moves[i].is_rapid == (moves[i].z_mm > 0));
        if (!moves[i].is_rapid)
            ASSERT_NEAR(moves[i].x_mm, -10 + 3 * ++plunges, 0);
    }
    ck_assert_int_eq(plunges, 10);
    ASSERT_ENDS(run("toolpath --diameter 10 --slot-width 20 --step 1 --ap 1 --length 5 --rpm 2000 --feed 600 "
                    "-o tests.csv"),
                2, ".nc");
}
END_TEST

#define RASTER "toolpath --diameter 10 --ap 0.5 --length 30 --width 5 --rpm 2000 --feed 600 -o face.nc "

START_TEST(a_raster_covers_its_face_towards_the_uncut_side)
{
    for (int is_up = 0; is_up < 2; is_up++) {
        run_json(RASTER "--tool ball --stepover 2 --plot face.svg --direction %s", is_up ? "up" : "down");
        size_t count = interpret(read_file("face.nc"));
        int passes = 0;
        for (size_t i = 2; i < count; i++) {
            bool is_beside_stock = moves[i].x_mm == moves[i - 1].x_mm && fabs(moves[i].x_mm - 15) >= 21;
            if (moves[i].is_rapid || is_beside_stock) {
                ck_assert(is_beside_stock || fmin(moves[i].z_mm, moves[i - 1].z_mm) > 0);
                continue;
            }
            double across_mm = fmin(5, 2 * passes++);
            ASSERT_NEAR(moves[i].y_mm, is_up ? across_mm : 5 - across_mm, 0);
            ck_assert(moves[i].x_mm > moves[i - 1].x_mm && moves[i].z_mm == -0.5);
        }
        ck_assert_int_eq(passes, 4);
    }
}
END_TEST

/* A flat cutter that tilts by 30° stands on its rim. Its tip is then 2.5 mm higher, and 4.33 mm to the other
 * side. */
START_TEST(a_leaning_tool_is_moved_by_its_tip)
{
    run_json(RASTER "--tilt 30 --stepover 1 --direction up");
    ASSERT_HOLDS(read_file("face.nc"), "a tilt of 30 degrees");
    ASSERT_HOLDS(read_file("face.nc"), " Y-4.3301\n");
    ASSERT_HOLDS(read_file("face.nc"), "G1 Z2.0000\n");
}
END_TEST

void add_toolpath_tests(Suite *suite)
{
    ADD_TESTS(new_case(suite, "toolpath"), a_trochoidal_program_follows_its_path_within_the_tolerance,
              plunges_go_down_at_the_feed_and_back_off_the_wall_as_they_rise,
              a_raster_covers_its_face_towards_the_uncut_side, a_leaning_tool_is_moved_by_its_tip);
}
