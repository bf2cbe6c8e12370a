#include "tests/analyze/loops.h"
#include "tests/suites.h"

#define PAPER                                                                                                \
    "predict trochoid --diameter 10 --flutes 4 --slot-width 20 --step 1 --ap 6 --rpm 2000 --feed 600 "

static const struct {
    const char *key;
    double percent;
} results[] = {
    { "length_mm", 0.5 },         { "cycle_s", 0.5 },          { "mrr_mm3_s", 0.5 },
    { "waviness_entry_um", 0.5 }, { "waviness_exit_um", 0.5 }, { "max_chip_mm", 2 },
    { "max_engagement_deg", 2 },  { "cooling_s", 2 },
};

/* The results are from a dense sampling apart from this program. The last two are printed in the paper. */
static const struct {
    double aspect, linear_mm, results[MILL_COUNT(results)], paper_chip_mm, paper_mrr_mm3_min;
} references[] = {
    { 0.5, 0, { 24.2339, 2.42339, 49.5174, 19.5128, 20.5354, 0.0692, 65.6, 1.16 }, 0.068, 2879 },
    { 0.6, 0, { 25.5384, 2.55384, 46.9881, 17.886, 18.9218, 0.0634, 56.6, 1.23 }, 0.062, 2748 },
    { 0.7, 0, { 26.9221, 2.69221, 44.573, 16.2948, 17.301, 0.0597, 51.8, 1.3 }, 0.059, 2608 },
    { 0.8, 0, { 28.371, 2.8371, 42.2967, 14.787, 15.7358, 0.0582, 50.1, 1.37 }, 0.057, 2487 },
    { 0.9, 0, { 29.8744, 2.98744, 40.1682, 13.3899, 14.266, 0.0584, 50.5, 1.44 }, 0.058, 2367 },
    { 1, 0, { 31.4239, 3.14239, 38.1875, 12.1156, 12.9127, 0.0592, 51.5, 1.51 }, 0.059, 2256 },
    { 1.1, 0, { 33.0128, 3.30128, 36.3495, 10.9659, 11.6839, 0.06, 52.5, 1.59 }, 0.059, 2154 },
    { 1.2, 0, { 34.6359, 3.46359, 34.6462, 9.93587, 10.5784, 0.0608, 53.5, 1.66 }, 0.06, 2057 },
    { 0.8, 0.25, { 28.871, 2.8871, 41.5642, 8.31496, 8.84811, NAN, NAN, NAN }, NAN, NAN },
    { 0.8, 0.5, { 29.371, 2.9371, 40.8566, 3.69467, 3.93145, NAN, NAN, NAN }, NAN, NAN },
    { 0.8, 0.75, { 29.871, 2.9871, 40.1727, 0.923538, 0.982705, NAN, NAN, NAN }, NAN, NAN },
};

START_TEST(paths_match_dense_sampling_and_the_paper)
{
    const json_t *result =
        run_json(PAPER "--aspect %g --linear %g", references[_i].aspect, references[_i].linear_mm);
    for (size_t i = 0; i < MILL_COUNT(results) && isfinite(references[_i].results[i]); i++)
        ASSERT_PERCENT(number_at(result, results[i].key), references[_i].results[i], results[i].percent);
    if (isfinite(references[_i].paper_chip_mm)) {
        ASSERT_NEAR(number_at(result, "max_chip_mm"), references[_i].paper_chip_mm, 0.002);
        ASSERT_PERCENT(60 * number_at(result, "mrr_mm3_s"), references[_i].paper_mrr_mm3_min, 3.3);
    }
}
END_TEST

START_TEST(the_papers_changes_of_length_and_waviness_reproduce)
{
    const json_t *result = run_json(PAPER "--aspect 1,0.5,0.6,1.2");
    double usual_um = number_at(result, "rows.0.waviness_entry_um");
    ASSERT_NEAR(number_at(result, "rows.1.length_mm") / number_at(result, "rows.0.length_mm"), 0.77, 0.005);
    ASSERT_NEAR(number_at(result, "rows.2.waviness_entry_um") / usual_um, 1.48, 0.005);
    ASSERT_NEAR(number_at(result, "rows.3.waviness_entry_um") / usual_um, 0.82, 0.005);
}
END_TEST

/* A circle that steps along one wall leaves only feed marks there, and on the other the cusps of a slot-sized
 * circle. */
START_TEST(a_circular_path_and_its_floor_have_closed_forms)
{
    const json_t *result = run_json(PAPER "--path circular");
    ASSERT_PERCENT(number_at(result, "length_mm"), 10 * M_PI + 1, 1e-4);
    ASSERT_PERCENT(number_at(result, "waviness_entry_um"), 1000 * 0.075 * 0.075 / 40, 1e-4);
    ASSERT_PERCENT(number_at(result, "waviness_exit_um"), 1000 * (10 - sqrt(100 - 0.25)), 1e-3);
    /* The line at y = 5 is reached from the upper half circle, and twice by each tooth. */
    ASSERT_NEAR(number_at(result, "floor.y_mm.150"), 5, 1e-9);
    ASSERT_PERCENT(number_at(result, "floor.imprints_per_mm.150"), 2 * 5 * M_PI / 0.075, 0.2);
}
END_TEST

enum { WALL_PLACES = 500, WALL_SAMPLES = 6000, HISTORY = 3000, ANGLES = 720 };

/* Each place along one step of the wall keeps the furthest that any position of the tool has reached. */
static double carve_wall_um(const struct loop *loop, double side)
{
    double reach_mm[WALL_PLACES] = { 0 };
    double radius_mm = loop->diameter_mm / 2;
    for (int sample = -2 * WALL_SAMPLES; sample < 3 * WALL_SAMPLES; sample++) {
        struct spot tool = loop_at(loop, (double)sample / WALL_SAMPLES);
        for (int i = 0; i < WALL_PLACES && side * tool.y_mm > 0.4 * (loop->slot_mm - loop->diameter_mm);
             i++) {
            double away_mm = loop->step_mm * i / WALL_PLACES - tool.x_mm;
            if (fabs(away_mm) < radius_mm)
                reach_mm[i] =
                    fmax(reach_mm[i], side * tool.y_mm + sqrt(radius_mm * radius_mm - away_mm * away_mm));
        }
    }
    double least_mm = INFINITY;
    for (int i = 0; i < WALL_PLACES; i++)
        least_mm = fmin(least_mm, reach_mm[i]);
    return 1000 * (loop->slot_mm / 2 - least_mm);
}

/* A point of the tool's circle is in material if no earlier position has covered it. */
static double carve_engagement_deg(const struct loop *loop, struct spot tool)
{
    static struct spot path[3 * HISTORY];
    int now = 0;
    for (int i = 0; i < (int)MILL_COUNT(path); i++) {
        /* Two cycles finely, and thirty more to clear the middle. */
        path[i] = loop_at(loop, 1 - (double)i / HISTORY - 29 * fmax(0, (double)i / HISTORY - 2));
        if (i < HISTORY && hypot(path[i].x_mm - tool.x_mm, path[i].y_mm - tool.y_mm) <
                               hypot(path[now].x_mm - tool.x_mm, path[now].y_mm - tool.y_mm))
            now = i;
    }
    double radius_mm = loop->diameter_mm / 2;
    int in_material = 0;
    for (int angle = 0; angle < ANGLES; angle++) {
        struct spot point = { tool.x_mm + radius_mm * cos(2 * M_PI * angle / ANGLES),
                              tool.y_mm + radius_mm * sin(2 * M_PI * angle / ANGLES) };
        bool covered = false;
        for (size_t i = (size_t)now + 1; i < MILL_COUNT(path) && !covered; i++) {
            double x_mm = point.x_mm - path[i].x_mm;
            double y_mm = point.y_mm - path[i].y_mm;
            covered = x_mm * x_mm + y_mm * y_mm < radius_mm * radius_mm;
        }
        in_material += !covered;
    }
    return 360.0 * in_material / ANGLES;
}

START_TEST(removing_material_by_brute_force_gives_the_same_waves_and_engagement)
{
    for (int trial = 0; trial < 6; trial++) {
        struct loop loop = random_loop(trial);
        const json_t *result = run_json("predict trochoid %s", loop_flags(&loop));
        double entry_um = carve_wall_um(&loop, loop.is_up ? 1 : -1);
        ASSERT_NEAR(number_at(result, "waviness_entry_um"), entry_um, 0.01 + 0.01 * entry_um);
        ASSERT_PERCENT(number_at(result, "waviness_exit_um"), carve_wall_um(&loop, loop.is_up ? -1 : 1), 1);
        for (int place = 20; place < 300; place += 45) {
            struct spot tool = { number_at(result, text_of("along_path.x_mm.%d", place)),
                                 number_at(result, text_of("along_path.y_mm.%d", place)) };
            ASSERT_NEAR(number_at(result, text_of("along_path.engagement_deg.%d", place)),
                        carve_engagement_deg(&loop, tool), 1);
        }
    }
}
END_TEST

void add_trochoid_tests(Suite *suite)
{
    TCase *tests = new_case(suite, "trochoid");
    ADD_LOOP(tests, paths_match_dense_sampling_and_the_paper, references);
    ADD_TESTS(tests, the_papers_changes_of_length_and_waviness_reproduce,
              a_circular_path_and_its_floor_have_closed_forms,
              removing_material_by_brute_force_gives_the_same_waves_and_engagement);
}
