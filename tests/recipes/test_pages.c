/* Reports as other programs read them, and the ready-made studies. */
#include <unistd.h>

#include "tests/suites.h"

static const struct {
    const char *name, *table, *figure;
    bool records;
} recipes[] = {
    { "slot-calibration", "<h3>Forces", "test-007-overlay", true },
    { "idle-power", "Idle power, as predicted", "model-idle", true },
    { "roughing-spg", "productivity gain", "Maps for plunging", false },
    { "trochoidal-pi", "Performance index", "model-trochoid", false },
    { "path-interval", "First and later passes", "model-removal", false },
    { "tool-orientation", "Tool orientation", "model-orientation", false },
    { "five-axis-scallop", "Scallops, as predicted", "model-scallop", false },
};

START_TEST(every_recipe_goes_from_init_to_report)
{
    run_json("init %s study", recipes[_i].name);
    ASSERT_HOLDS(read_file("study/guide.md"), "What to measure");
    ASSERT_ENDS(run("init %s study", recipes[_i].name), 1, "is kept");
    ASSERT_HOLDS(text_at(run_json("report study/tests.csv -o report"), "verdict.headline"),
                 "Prediction only");
    ASSERT_HOLDS(read_file("report/report.html"), recipes[_i].table);
    ASSERT_HOLDS(read_file("report/report.html"), recipes[_i].figure);
    ASSERT_LACKS(read_file("report/report.html"), "lacks figures");
    if (!recipes[_i].records)
        return;
    run_json("record --rig study/rig.ini --sheet study/tests.csv --fast");
    const json_t *results = run_json("report study/tests.csv -o report --check");
    ASSERT_PERCENT(number_at(results, _i == 0 ? "calibration.coefficients.ktc.value" : "idle.polynomial_w.0"),
                   _i == 0 ? 905 : 516.6, 1);
}
END_TEST

static const char *const odd_ids[] = { "=1+1", "<b>x</b>", "it's `date`", "../x", "5%d_a^b" };

static void report_odd_ids(void)
{
    const char *sheet = "id,group,ap,power,max_force,ra,waviness\n";
    for (size_t i = 0; i < MILL_COUNT(odd_ids); i++)
        sheet = text_of("%s%s,%s,%zu,%zu,300,1,2\n", sheet, odd_ids[i], odd_ids[i / 2], i + 1, 600 + 200 * i);
    write_file("tests.csv", sheet);
    run_json(
        "report tests.csv -o report --diameter 10 --ae 10 --flutes 2 --rpm 3000 --fz 0.1 --km 2 --idle 400");
}

/* A script at the page's end writes down what the browser has laid out. */
static const char *browse(const char *question)
{
    write_file("probe.html",
               replaced(read_file("report/report.html"), "</body>",
                        text_of("<script>const all = s => [...document.querySelectorAll(s)].filter(e => "
                                "e.getBoundingClientRect().height > 0);"
                                "const texts = s => all(s).map(e => e.textContent.trim()).join('|');"
                                "document.documentElement.textContent = %s</script></body>",
                                question)));
    struct outcome outcome = finish_process(start_process(
        text_of(
            "chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
            "--disable-component-update --disable-sync --user-data-dir=profile %s --dump-dom probe.html",
            geteuid() == 0 ? "--no-sandbox" : ""),
        -1));
    ASSERT_ENDS(outcome, 0, "");
    ASSERT_LACKS(outcome.out, "<script>");
    return outcome.out;
}

START_TEST(a_browser_finds_figures_tables_and_odd_ids_as_text)
{
    report_odd_ids();
    const char *seen = browse("'cells ' + texts('td:first-child') + ' tics ' + texts('figure svg text') + ' "
                              "headings ' + texts('h2')");
    static const char ids[] = "=1+1|&lt;b&gt;x&lt;/b&gt;|it's `date`|../x|5%d_a^b";
    ASSERT_HOLDS(seen, text_of("cells %s", ids));
    ASSERT_HOLDS(strstr(seen, " tics "), ids);
    ASSERT_HOLDS(strstr(seen, " headings "), "Sustainable productivity gain, SPG|Performance index, PI");
    ASSERT_LACKS(strstr(seen, " headings "), "Idle power");
    ASSERT_HOLDS(read_file("report/rank.csv"), ",'=1+1,");
}
END_TEST

START_TEST(openpyxl_reads_numbers_units_and_odd_ids_from_the_workbook)
{
    report_odd_ids();
    const json_t *book =
        run_python("import json, openpyxl\n"
                   "book = openpyxl.load_workbook('report/report.xlsx')\n"
                   "columns = {c[0].value: [x.value for x in c[1:]] for c in book['rank'].columns}\n"
                   "columns['formulas'] = sum(x.data_type == 'f' for s in book for r in s for x in r)\n"
                   "print(json.dumps(columns))");
    ASSERT_NEAR(number_at(book, "formulas"), 0, 0);
    for (size_t i = 0; i < MILL_COUNT(odd_ids); i++) {
        ck_assert_str_eq(text_at(book, text_of("id.%zu", i)), odd_ids[i]);
        ASSERT_NEAR(number_at(book, text_of("power_w [W].%zu", i)), 600 + 200 * (double)i, 1e-9);
    }
}
END_TEST

START_TEST(a_study_of_200_tests_leads_with_what_failed)
{
    const char *sheet = "id,ap,power\n";
    for (int i = 1; i <= 200; i++)
        sheet = text_of("%st%d,%g,%d\n", sheet, i, i / 50.0, (400 + 4 * i) * (i == 170 ? 2 : 1));
    write_file("tests.csv", sheet);
    ASSERT_ENDS(run("report tests.csv -o report --check --diameter 10 --ae 10 --flutes 2 --helix 30 --rpm "
                    "3000 --fz 0.1 --ktc 2000 --krc 500 --kte 0 --kre 0 --idle 400"),
                3, "");
    const char *seen = browse("texts('td:first-child').slice(0, 8) + ' ' + texts('.test h2').slice(0, 9) + ' "
                              "' + all('figure svg').length + ' figures'");
    ASSERT_HOLDS(seen, "t170|t1| Test t170 25 figures");
}
END_TEST

void add_pages_tests(Suite *suite)
{
    TCase *tests = new_case(suite, "pages");
    ADD_LOOP(tests, every_recipe_goes_from_init_to_report, recipes);
    ADD_TESTS(tests, a_browser_finds_figures_tables_and_odd_ids_as_text,
              openpyxl_reads_numbers_units_and_odd_ids_from_the_workbook,
              a_study_of_200_tests_leads_with_what_failed);
}
