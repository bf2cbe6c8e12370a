/* The tables are from a dense sampling apart from this program, or printed in Sekine's papers where they say
 * so. */
#include "analyze/models/finishing/outline.h"
#include "tests/suites.h"

static const struct {
    double diameter_mm, corner_mm, lead_deg, tilt_deg, stepover_mm, surface_mm, scallop_um;
} scallops[] = {
    { 20, 5, 0.5, 0, 5.245, 0, 6.41211 },  { 20, 5, 0.5, 0, 5.245, 100, 40.8253 },
    { 20, 5, 2, 0, 5.245, 0, 24.8341 },    { 20, 5, 2, 0, 5.245, 100, 59.2796 },
    { 20, 5, 5, 0, 5.245, 0, 58.415 },     { 20, 5, 5, 0, 5.245, 100, 92.9559 },
    { 20, 5, 5, 0, 5.245, -200, 41.1985 }, { 20, 5, 10, 0, 5.245, 0, 106.445 },
    { 20, 5, 10, 0, 5.245, 100, 141.202 }, { 20, 5, 10, 0, 5.245, -200, 89.1587 },
    { 20, 5, 20, 0, 5.245, 0, 180.705 },   { 20, 5, 20, 0, 5.245, 100, 215.978 },
    { 20, 5, 20, 0, 5.245, -200, 163.22 }, { 20, 5, 40, 0, 5.245, 0, 274.572 },
    { 20, 5, 40, 0, 5.245, 100, 310.817 }, { 20, 5, 40, 0, 5.245, -200, 256.681 },
    { 20, 5, 0.5, 0, 2.79, 0, 1.71669 },   { 20, 5, 0.5, 0, 2.79, 100, 11.4488 },
    { 20, 5, 2, 0, 2.79, 0, 6.6818 },      { 20, 5, 2, 0, 2.79, 100, 16.4162 },
    { 20, 5, 5, 0, 2.79, 0, 15.8442 },     { 20, 5, 5, 0, 2.79, 100, 25.5855 },
    { 20, 5, 5, 0, 2.79, -200, 10.9776 },  { 20, 5, 10, 0, 2.79, 0, 29.1482 },
    { 20, 5, 10, 0, 2.79, 100, 38.9056 },  { 20, 5, 10, 0, 2.79, -200, 24.2765 },
    { 20, 5, 20, 0, 2.79, 0, 50.016 },     { 20, 5, 20, 0, 2.79, 100, 59.8127 },
    { 20, 5, 20, 0, 2.79, -200, 45.1292 }, { 20, 5, 40, 0, 2.79, 0, 76.5709 },
    { 20, 5, 40, 0, 2.79, 100, 86.4431 },  { 20, 5, 40, 0, 2.79, -200, 71.6523 },
    { 12, 2, 5, 0, 0.61859, 0, 1 },        { 12, 2, 10, 0, 0.447391, 0, 1 },
    { 12, 2, 20, 0, 0.330956, 0, 1 },      { 12, 2, 5, 5, 0.382407, 0, 1 },
    { 12, 2, 5, 20, 0.144921, 0, 1 },      { 12, 2, 10, 20, 0.179551, 0, 1 },
    { 12, 2, 20, 20, 0.225741, 0, 1 },     { 12, 2, 20, 5, 0.31979, 0, 1 },
    { 12, 2, 0, 10, 0.126475, 0, 1 },
};

START_TEST(scallops_match_dense_sampling)
{
    const char *sheet = "diameter,corner_radius,lead,tilt,stepover,surface_radius,scallop [um]\n";
    for (size_t i = 0; i < MILL_COUNT(scallops); i++)
        sheet = text_of("%s%g,%g,%g,%g,%g,%s,%g\n", sheet, scallops[i].diameter_mm, scallops[i].corner_mm,
                        scallops[i].lead_deg, scallops[i].tilt_deg, scallops[i].stepover_mm,
                        scallops[i].surface_mm != 0 ? text_of("%g", scallops[i].surface_mm) : "flat",
                        scallops[i].scallop_um);
    write_file("cases.csv", sheet);
    const json_t *forward = run_json("predict scallop cases.csv");
    const json_t *back = run_json("predict stepover cases.csv");
    for (size_t i = 0; i < MILL_COUNT(scallops); i++) {
        ASSERT_PERCENT(number_at(forward, text_of("rows.%zu.scallop_um", i)), scallops[i].scallop_um, 0.05);
        ASSERT_PERCENT(number_at(back, text_of("rows.%zu.stepover_mm", i)), scallops[i].stepover_mm, 0.05);
    }
}
END_TEST

static const struct {
    double diameter_mm, corner_mm, lead_deg, scallop_mm, stepover_mm, first_mm3_s, next_mm3_s;
    double paper_half_stepover_mm, paper_first_mm3_s, paper_next_mm3_s, paper_first_n, paper_next_n;
} removals[] = {
    { 10, 5, 0, 0.05, 1.41067, 2.44691, 1.13645, 0.705, 2.45, 1.13, 2, 0.93 },
    { 10, 5, 0, 0.1, 1.98997, 2.44691, 1.54819, 0.995, 2.45, 1.54, 2, 1.26 },
    { 12, 6, 0, 0.05, 1.54596, 2.68738, 1.24543, 0.773, 2.69, 1.24, 1.99, 0.92 },
    { 12, 6, 0, 0.1, 2.18174, 2.68738, 1.6973, 1.091, 2.69, 1.69, 1.99, 1.25 },
    { 14, 7, 0, 0.05, 1.67033, 2.90802, 1.34561, 0.835, 2.91, 1.34, 1.99, 0.92 },
    { 14, 7, 0, 0.1, 2.35797, 2.90802, 1.83433, 1.179, 2.91, 1.83, 1.99, 1.25 },
    { 10, 1, 5, 0.05, 4.18016, 6.00024, 3.37071, 2.09, 3.55, 2.25, 1.3, 0.82 },
    { 10, 1, 5, 0.1, 5.69233, 6.00024, 4.44679, 2.843, 3.55, 2.71, 1.3, 0.99 },
    { 12, 2, 5, 0.05, 4.23133, 6.20143, 3.41181, 2.115, 4.41, 2.6, 1.47, 0.87 },
    { 12, 2, 5, 0.1, 5.77437, 6.20143, 4.50975, 2.884, 4.41, 3.2, 1.47, 1.07 },
    { 14, 3, 5, 0.05, 4.2817, 6.37214, 3.45228, 2.14, 4.97, 2.81, 1.56, 0.88 },
    { 14, 3, 5, 0.1, 5.8544, 6.37214, 4.57123, 2.924, 4.97, 3.51, 1.56, 1.1 },
};

START_TEST(removal_is_exact_or_as_published)
{
    const char *words = text_of("predict removal --ap 0.5 --feed 100 --rpm 1200 --km 0.2 --diameter %g "
                                "--corner-radius %g --lead %g --scallop %g",
                                removals[_i].diameter_mm, removals[_i].corner_mm, removals[_i].lead_deg,
                                removals[_i].scallop_mm);
    const json_t *exact = run_json("%s", words);
    ck_assert_str_eq(text_at(exact, "method"), "exact");
    ASSERT_PERCENT(number_at(exact, "stepover_mm"), removals[_i].stepover_mm, 0.05);
    ASSERT_PERCENT(number_at(exact, "stepover_mm") / 2, removals[_i].paper_half_stepover_mm, 0.5);
    ASSERT_PERCENT(number_at(exact, "mrr_first_mm3_s"), removals[_i].first_mm3_s, 0.05);
    ASSERT_PERCENT(number_at(exact, "mrr_next_mm3_s"), removals[_i].next_mm3_s, 0.05);
    const json_t *published = run_json("%s --method published", words);
    ASSERT_PERCENT(number_at(published, "mrr_first_mm3_s"), removals[_i].paper_first_mm3_s, 1);
    ASSERT_PERCENT(number_at(published, "mrr_next_mm3_s"), removals[_i].paper_next_mm3_s, 1);
    ASSERT_PERCENT(number_at(published, "force_first_n"), removals[_i].paper_first_n, 1);
    ASSERT_PERCENT(number_at(published, "force_next_n"), removals[_i].paper_next_n, 1);
}
END_TEST

/* Counts the angles at which each point of the corner lies under the stock. */
static double count_friction_mm(double inclination_rad)
{
    double longest_mm = 0;
    for (int point = 0; point <= 180; point++) {
        double radius_mm = 4 + 2 * sin(point * M_PI / 360);
        double up_mm = 2 - 2 * cos(point * M_PI / 360);
        int under = 0;
        for (int angle = 0; angle < 7200; angle++)
            under += (up_mm - 2) * cos(inclination_rad) +
                         (4 - radius_mm * cos(angle * M_PI / 3600)) * sin(inclination_rad) + 2 <
                     0.2;
        longest_mm = fmax(longest_mm, radius_mm * under * M_PI / 3600);
    }
    return longest_mm;
}

START_TEST(orientation_gives_the_papers_values)
{
    const json_t *result = run_json("predict orientation --diameter 12 --corner-radius 2 --ap 0.2 --scallop "
                                    "0.001 --flutes 2 --rpm 1400 --feed 260 --tilt 20,5,0 --lead 5,10,20");
    static const double arcs_mm[] = { 0.91, 0.92, 0.93 };
    for (size_t i = 0; i < MILL_COUNT(arcs_mm); i++) {
        const json_t *row = value_at(result, text_of("rows.%zu", i));
        ASSERT_NEAR(number_at(row, "contact_arc_mm"), arcs_mm[i], 0.005);
        ASSERT_NEAR(number_at(result, text_of("rows.%zu.contact_arc_mm", 6 + i)), 0.95, 0.005);
        ASSERT_PERCENT(number_at(row, "friction_distance_mm"),
                       count_friction_mm(number_at(row, "inclination_deg") * M_PI / 180), 0.2);
        ck_assert_double_lt(number_at(row, "mean_chip_mm"),
                            number_at(result, text_of("rows.%zu.mean_chip_mm", 3 + i)));
    }
    ASSERT_NEAR(number_at(result, "rows.0.inclination_deg"), 20.52, 0.005);
    ASSERT_NEAR(number_at(result, "rows.0.max_speed_m_min"), 47.92, 0.005);
    ASSERT_NEAR(number_at(result, "rows.5.max_speed_m_min"), 47.92, 0.005);
    ASSERT_PERCENT(number_at(result, "rows.2.feed_interval_mm"), 260.0 / 2800 / sqrt(2), 1e-6);
}
END_TEST

static struct mill_posture lean(double corner_mm, double lead_deg, double tilt_deg, double curvature)
{
    double lead_rad = lead_deg * M_PI / 180;
    double tilt_rad = tilt_deg * M_PI / 180;
    struct mill_cutter cutter = { .diameter_mm = 20, .corner_radius_mm = corner_mm };
    return mill_posture_make(&cutter, lead_rad, tilt_rad, curvature);
}

static double scallop_mm(struct mill_posture posture, double stepover_mm)
{
    struct mill_outline outline = mill_outline_exact(&posture);
    return mill_outline_scallop_mm(&outline, stepover_mm);
}

START_TEST(scallop_and_stepover_invert_each_other)
{
    for (int trial = 0; trial < 600; trial++) {
        struct mill_posture posture =
            lean(fmin(10, fmax(0, random_between(-3, 13))), trial % 5 ? random_between(-60, 60) : 0,
                 trial % 3 ? random_between(-40, 40) : 0, trial % 2 ? random_between(-0.02, 0.05) : 0);
        struct mill_outline outline = mill_outline_exact(&posture);
        double wanted_mm = pow(10, random_between(-4, -0.5));
        double stepover_mm = mill_outline_stepover_mm(&outline, wanted_mm);
        /* An upright flat cutter's sides are walls: one stepover leaves any height. */
        bool has_walls = posture.cutter.corner_radius_mm == 0 && posture.inclination_rad == 0;
        if (!has_walls && mill_outline_gouge_mm(&outline) == 0)
            ASSERT_PERCENT(mill_outline_scallop_mm(&outline, stepover_mm), wanted_mm, 0.01);
    }
}
END_TEST

/* A ball leaves a circle at any lean. A flat cutter leaves an ellipse with lead, and a saw with tilt. */
START_TEST(a_fillet_becomes_the_ball_and_the_flat_cutter)
{
    for (int trial = 0; trial < 50; trial++) {
        double angle_deg = random_between(1, 45);
        double angle_rad = angle_deg * M_PI / 180;
        double stepover_mm = random_between(0.1, 8);
        double circle_mm = 10 - sqrt(100 - stepover_mm * stepover_mm / 4);
        double near_mm = trial % 2 ? 1e-7 : 0;
        ASSERT_PERCENT(scallop_mm(lean(10 - near_mm, angle_deg, random_between(-30, 30), 0), stepover_mm),
                       circle_mm, 0.01);
        ASSERT_PERCENT(scallop_mm(lean(near_mm, angle_deg, 0, 0), stepover_mm), circle_mm * sin(angle_rad),
                       0.01);
        ASSERT_PERCENT(scallop_mm(lean(near_mm, 0, angle_deg, 0), stepover_mm),
                       stepover_mm * sin(angle_rad) * cos(angle_rad), 0.01);
    }
    ASSERT_NEAR(scallop_mm(lean(3, 0, 0, 0), 14), 0, 0);
    ASSERT_PERCENT(scallop_mm(lean(3, 0, 0, 0), 16), 3 - sqrt(8), 1e-6);
}
END_TEST

enum { BALLS = 8000 };

/* The corner is a ring of balls. This gives the first that a normal of the surface meets, at an arc from the
 * contact. */
static double first_ball_mm(struct mill_posture posture, double arc_mm)
{
    double corner_mm = posture.cutter.corner_radius_mm;
    double axis_y = tan(posture.tilt_rad) * cos(posture.inclination_rad);
    double axis_z = cos(posture.inclination_rad);
    double sine = sin(posture.inclination_rad);
    double turn_rad = arc_mm * posture.curvature;
    double least_mm = INFINITY;
    for (int ball = 0; ball < BALLS; ball++) {
        double down_mm = (10 - corner_mm) * (cos(2 * M_PI * ball / BALLS) - 1);
        double level_mm = (10 - corner_mm) * sin(2 * M_PI * ball / BALLS);
        double y_mm = (down_mm * axis_y * axis_z + level_mm * tan(posture.lead_rad) * axis_z) / sine -
                      sin(turn_rad) / posture.curvature;
        double z_mm = corner_mm - down_mm * sine + (1 - cos(turn_rad)) / posture.curvature;
        double aside_mm = y_mm * cos(turn_rad) - z_mm * sin(turn_rad);
        if (fabs(aside_mm) < corner_mm)
            least_mm = fmin(least_mm, y_mm * sin(turn_rad) + z_mm * cos(turn_rad) -
                                          sqrt(corner_mm * corner_mm - aside_mm * aside_mm));
    }
    return least_mm;
}

START_TEST(a_ring_of_balls_leaves_the_same_scallop_and_gouge)
{
    for (int trial = 0; trial < 12; trial++) {
        struct mill_posture posture = lean(random_between(1, 8), random_between(3, 40),
                                           random_between(-25, 25), random_between(-0.005, 0.03));
        double stepover_mm = random_between(1, 5);
        double pitch_mm = 2 * asin(stepover_mm * posture.curvature / 2) / posture.curvature;
        double cusp_mm = 0;
        for (int halving = 1; halving < 20; halving++) {
            double trial_mm = cusp_mm + ldexp(pitch_mm, -halving);
            cusp_mm = first_ball_mm(posture, trial_mm) < first_ball_mm(posture, trial_mm - pitch_mm)
                          ? trial_mm
                          : cusp_mm;
        }
        ASSERT_PERCENT(scallop_mm(posture, stepover_mm), first_ball_mm(posture, cusp_mm), 0.1);
    }
    double deepest_mm = 0;
    for (int i = 1; i < 100; i++)
        deepest_mm = fmin(deepest_mm, first_ball_mm(lean(5, 0.5, 0, -1.0 / 200), 0.1 * i));
    const json_t *result = run_json(
        "predict scallop --diameter 20 --corner-radius 5 --lead 0.5 --stepover 2.79 --surface-radius -200");
    ASSERT_PERCENT(number_at(result, "gouge_um"), -1000 * deepest_mm, 1);
    ASSERT_WARNS(result, "gouges");
}
END_TEST

/* At 10 degrees the ellipse's half height is 5 + 5 sin 10. */
START_TEST(the_ellipse_approximation_stands_beside_the_exact_value)
{
    const json_t *result =
        run_json("predict scallop --diameter 20 --corner-radius 5 --lead 10 --stepover 2.79");
    double ellipse_um = 1000 * (5 + 5 * sin(M_PI / 18)) * (1 - sqrt(1 - 0.1395 * 0.1395));
    ASSERT_PERCENT(number_at(result, "ellipse_scallop_um"), ellipse_um, 1e-4);
    ASSERT_NEAR(number_at(result, "ellipse_error_percent"), 100 * (ellipse_um / 29.1482 - 1), 0.01);
    ASSERT_QUIET(result);
}
END_TEST

static const struct {
    const char *words, *message;
} impossible[] = {
    { "scallop --corner-radius 6 --stepover 1", "corner_radius (6 mm) is more than half the diameter" },
    { "scallop --tool ball --stepover 10.5", "stepover (10.5 mm) leaves material standing" },
    { "scallop --stepover 10.5", "leaves material standing" },
    { "scallop --tool ball --stepover 1 --surface-radius 0", "surface_radius is 0" },
    { "stepover --tool ball --scallop 10", "as in 10um" },
    { "removal --tool ball --ap 0.1 --feed 100 --stepover 5", "higher than ap" },
    { "removal --tool ball --ap 0.1 --feed 100", "either scallop or stepover" },
    { "trochoid --slot-width 8 --step 1", "slot_width (8 mm) is not above the diameter" },
    { "trochoid --slot-width 11 --step 4", "never loops back" },
};

START_TEST(impossible_geometry_names_its_keys)
{
    ASSERT_ENDS(run("predict %s --diameter 10", impossible[_i].words), 1, impossible[_i].message);
}
END_TEST

void add_finishing_tests(Suite *suite)
{
    TCase *tests = new_case(suite, "finishing");
    ADD_LOOP(tests, removal_is_exact_or_as_published, removals);
    ADD_LOOP(tests, impossible_geometry_names_its_keys, impossible);
    ADD_TESTS(tests, scallops_match_dense_sampling, orientation_gives_the_papers_values,
              scallop_and_stepover_invert_each_other, a_fillet_becomes_the_ball_and_the_flat_cutter,
              a_ring_of_balls_leaves_the_same_scallop_and_gouge,
              the_ellipse_approximation_stands_beside_the_exact_value);
}
