#include "formats/views/csv_view.h"
#include "formats/views/gnuplot.h"
#include "formats/views/text_view.h"
#include "tests/suites.h"

START_TEST(csv_cells_are_inert_and_quoted)
{
    const json_t *rows = kept(json_pack("[{s:s, s:s, s:f, s:[f,f,n]}]", "id", "=1+1", "note", "a, \"b\"",
                                        "error", -1.5, "mean_n", 1.0, 2.0));
    struct mill_text out = { 0 };
    mill_csv_add_rows(&out, rows);
    ck_assert_str_eq(mill_text_string(&out),
                     "id,note,error,mean_n.x,mean_n.y,mean_n.z\n'=1+1,\"a, \"\"b\"\"\",-1.5,1,2,\n");
    mill_text_free(&out);
}
END_TEST

START_TEST(text_takes_units_from_keys_and_cannot_steer_a_terminal)
{
    struct mill_text out = { 0 };
    mill_text_view(&out, kept(json_pack("{s:s, s:f, s:f}", "id", "a\033[2Jb", "max_resultant_n", 12.345,
                                        "mrr_mm3_s", 3.0)));
    ck_assert_str_eq(mill_text_string(&out),
                     "id             a [2Jb\nmax resultant  12.35 N\nmrr            3.00 mm³/s\n");
    mill_text_free(&out);
}
END_TEST

/* Each would make the file `made` if gnuplot took it for anything but text. */
static const char *const titles[] = {
    "it's `touch made`", "''; system('touch made'); '",      "a\nsystem('touch made')",
    "'`touch made`\\",   "\"`touch made`\" @x {/:Bold y}_2",
};

START_TEST(figure_text_is_only_text)
{
    struct mill_figure_set figure_set;
    struct mill_figure figure;
    ASSERT_OK(mill_figure_set_open(&figure_set, ".", &fault));
    mill_figure_start(&figure, "figure", (struct mill_figure_layout){ 600, 400, 1, 1, false }, titles[_i]);
    mill_figure_panel(&figure, titles[_i], titles[_i]);
    mill_figure_label(&figure, 1, 1, titles[_i]);
    mill_figure_series(&figure, MILL_LINE, MILL_BLUE, titles[_i]);
    mill_figure_point(&figure, 0, 0);
    mill_figure_point(&figure, 2, 3);
    ASSERT_OK(mill_figure_set_add(&figure_set, &figure, &fault));
    ASSERT_OK(mill_figure_set_draw(&figure_set, &fault));
    mill_figure_set_close(&figure_set);
    ck_assert(!mill_file_exists("made"));
    ASSERT_HOLDS(read_file("figure.svg"), "touch made");
}
END_TEST

void add_views_tests(Suite *suite)
{
    TCase *tests = new_case(suite, "views");
    ADD_TESTS(tests, csv_cells_are_inert_and_quoted, text_takes_units_from_keys_and_cannot_steer_a_terminal);
    ADD_LOOP(tests, figure_text_is_only_text, titles);
}
