#include "recipes/report/page.h"

#include "recipes/report/charts.h"
#include "recipes/report/page_text.h"
#include "recipes/report/tables.h"

struct page {
    struct mill_text *out;
    const json_t *results;
    const char *figure_folder;
};

static bool has(const json_t *object, const char *path)
{
    const json_t *value = mill_get(object, path);
    return value && !json_is_null(value) && !json_is_false(value);
}

/* Adds the markup only if the value at `path` exists. */
static void add_if(const struct page *page, const json_t *object, const char *path, const char *markup)
{
    if (has(object, path))
        mill_html_add(page->out, object, markup);
}

static void add_table(const struct page *page, const json_t *rows, const struct mill_column *columns,
                      size_t count)
{
    mill_html_add_table(page->out, &(struct mill_table){ rows, columns, count });
}

static void add_figure(const struct page *page, const char *name, const char *heading, const char *caption)
{
    char path[MILL_PATH_MAX];
    mill_format(path, sizeof path, "%s/%s.svg", page->figure_folder, name);
    struct mill_text svg = { 0 };
    if (mill_html_add_svg(&svg, path, name))
        mill_text_printf(page->out, "%s<figure>\n%s<figcaption>%s</figcaption>\n</figure>\n", heading,
                         mill_text_string(&svg), caption);
    page->out->failed |= svg.failed;
    mill_text_free(&svg);
}

/* Lists keys with their values and units, such as a test's conditions or, without units, its own columns. */
static void add_keys(const struct page *page, json_t *object, bool with_units)
{
    struct mill_text list = { 0 };
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach(object, name, value) {
        if (json_is_string(value) && json_string_length(value) == 0)
            continue;
        enum mill_key_id key = mill_key_find(name, true);
        const char *unit =
            with_units && key != MILL_KEY_NONE && json_is_number(value) ? mill_keys[key].unit : "";
        unit = mill_same_name(unit, name) ? "" : unit;
        mill_text_printf(&list, "%s%s ", list.length > 0 ? " · " : "", name);
        mill_quantity_add_value(&list, &(struct mill_quantity){ .decimals = -1 }, value);
        mill_text_printf(&list, "%s%s", *unit ? "\xC2\xA0" : "", unit);
    }
    mill_html_add_text(page->out, mill_text_string(&list));
    mill_text_free(&list);
}

static void add_verdict(const struct page *page)
{
    const json_t *results = page->results;
    mill_html_add(page->out, results,
                  "<h1>Force model validation</h1>\n<p class=\"note\">{sheet} · {program}</p>\n");
    add_if(page, results, "simulated",
           "<p class=\"simulated\">Simulated data. This report says nothing about a real machine or "
           "material.</p>\n");
    mill_html_add(page->out, results,
                  "<section class=\"verdict {verdict.result}\">\n"
                  "<h2>Verdict: <span class=\"word\">{verdict.result}</span>. {verdict.headline}.</h2>\n");
    mill_html_add_list(page->out, mill_get(results, "verdict.findings"), "findings");
    mill_text_add(page->out, "</section>\n");
    struct mill_table peaks = mill_table_of_peaks(results);
    mill_html_add_table(page->out, &peaks);
    if (json_array_size(mill_get(results, "warnings")) > 0)
        mill_text_add(page->out, "<h3>Warnings</h3>\n");
    mill_html_add_list(page->out, mill_get(results, "warnings"), "warnings");
}

static void add_residuals(const struct page *page, const json_t *material)
{
    static const struct mill_column columns[] = {
        { "id", "Test" },
        { "feed_per_tooth_mm", "Feed per tooth" },
        { "x.measured_n", "Mean Fx" },
        { "x.residual_n", "Residual" },
        { "y.measured_n", "Mean Fy" },
        { "y.residual_n", "Residual" },
        { "z.measured_n", "Mean Fz" },
        { "z.residual_n", "Residual" },
    };
    json_t *by_test = json_object();
    const json_t *residuals = mill_get(material, "residuals");
    for (size_t i = 0; i < json_array_size(residuals); i++) {
        json_t *residual = json_array_get(residuals, i);
        const char *id = mill_get_text(residual, "id");
        if (!json_object_get(by_test, id))
            mill_put(by_test, id, json_copy(residual));
        json_object_set(json_object_get(by_test, id), mill_get_text(residual, "axis"), residual);
    }
    json_t *rows = mill_rows_from_members(by_test, "id");
    add_table(page, rows, columns, MILL_COUNT(columns));
    json_decref(rows);
    json_decref(by_test);
}

static void add_material(const struct page *page, const json_t *material)
{
    add_if(page, material, "material", "<h3>{material}</h3>\n");
    add_if(page, material, "error", "<p class=\"error\">The calibration failed: {error}</p>\n");
    if (has(material, "error"))
        return;
    json_t *rows = mill_rows_of_material(material);
    struct mill_table table = mill_table_of_material(rows);
    mill_html_add_table(page->out, &table);
    json_decref(rows);
    mill_html_add(page->out, material,
                  "<p>Fitted to the mean forces of {test_count} tests, with {degrees_of_freedom} degrees of "
                  "freedom to spare. R² in x, y, z: {r_squared}. RMS residual: {rms_residual_n+}.");
    add_if(page, material, "without_runout",
           " With no runout, R² is {without_runout.r_squared} and the residual "
           "{without_runout.rms_residual_n+}.");
    if (has(material, "runout_fitted"))
        mill_html_add(page->out, material,
                      "</p>\n<p>Runout, fitted to the waveforms: <b>{runout_mm+}</b> at {runout_angle_deg+}. "
                      "The coefficients under Value hold only together with it; use the others in a model "
                      "that has no runout.");
    else
        add_if(page, material, "runout_mm", " Runout is not fitted, and is taken as {runout_mm+}.");
    mill_text_add(page->out, "</p>\n");
    add_residuals(page, material);
}

/* Tests that the sheet gives coefficients, in place of a calibration's. */
static void add_given_coefficients(const struct page *page)
{
    static const struct mill_column columns[] = {
        { "id", "Test" },
        { "conditions.ktc", "Ktc [N/mm²]" },
        { "conditions.krc", "Krc [N/mm²]" },
        { "conditions.kac", "Kac [N/mm²]" },
        { "conditions.kte", "Kte [N/mm]" },
        { "conditions.kre", "Kre [N/mm]" },
        { "conditions.kae", "Kae [N/mm]" },
    };
    json_t *rows = json_array();
    const json_t *tests = mill_get(page->results, "tests");
    for (size_t i = 0; i < json_array_size(tests); i++) {
        const json_t *test = json_array_get(tests, i);
        if (!mill_same_name(mill_get_text(test, "prediction.coefficients_from"), "sheet"))
            continue;
        json_t *row = mill_append_object(rows);
        json_object_set(row, "id", mill_get(test, "id"));
        json_object_set(row, "conditions", mill_get(test, "conditions"));
    }
    if (json_array_size(rows) > 0)
        mill_text_add(page->out, "<p>These tests are predicted with given coefficients, whose origin this "
                                 "report cannot check.</p>\n");
    else if (!has(page->results, "calibration"))
        mill_text_add(page->out, "<p>There are none.</p>\n");
    add_table(page, rows, columns, MILL_COUNT(columns));
    json_decref(rows);
}

static void add_coefficients(const struct page *page)
{
    mill_text_add(page->out, "<h2>Coefficients</h2>\n");
    const json_t *materials = mill_get(page->results, "calibration.materials");
    for (size_t i = 0; i < json_array_size(materials); i++)
        add_material(page, json_array_get(materials, i));
    add_given_coefficients(page);
}

static void add_decisions(const struct page *page, const json_t *test)
{
    mill_text_add(page->out, "<dl>\n");
    add_if(page, test, "basis", "<dt>Basis</dt><dd>{basis}</dd>\n");
    add_if(page, test, "recording.rpm",
           "<dt>Speed</dt><dd>{recording.rpm}&nbsp;rpm, {recording.rpm_source}</dd>\n"
           "<dt>Window</dt><dd>{recording.steady_start_s} to {recording.steady_end_s+}, "
           "{recording.revolutions} revolutions</dd>\n");
    add_if(page, test, "recording.cycles", "<dt>Cycles averaged</dt><dd>{recording.cycles}</dd>\n");
    add_if(page, test, "recording.cycle_s", "<dt>Cycle's time</dt><dd>{recording.cycle_s+}</dd>\n");
    add_if(page, test, "cycle_nrms_percent", "<dt>Cycle's error</dt><dd>{cycle_nrms_percent+} RMS</dd>\n");
    add_if(page, test, "recording.axes",
           "<dt>Channels</dt><dd>{recording.axes}, at {recording.rate_hz+}</dd>\n"
           "<dt>Air for the zero</dt><dd>{recording.zero_from}</dd>\n");
    add_if(page, test, "recording.zero_n.x", "<dt>Zero removed</dt><dd>{recording.zero_n+}</dd>\n");
    add_if(page, test, "recording.drift_n_s.x", "<dt>Drift removed</dt><dd>{recording.drift_n_s+}</dd>\n");
    add_if(page, test, "recording.raw_max_resultant_n",
           "<dt>Raw peak</dt><dd>{recording.raw_max_resultant_n+}</dd>\n");
    add_if(page, test, "recording.scatter.max_resultant_n",
           "<dt>Peak's scatter</dt><dd>{recording.scatter.max_resultant_n+} (1&nbsp;σ)</dd>\n");
    add_if(page, test, "prediction",
           "<dt>Model's feed</dt><dd>{prediction.feed_per_tooth_mm+} per tooth</dd>\n"
           "<dt>Model's runout</dt><dd>{prediction.runout_mm+} at {prediction.runout_angle_deg+}</dd>\n");
    add_if(page, test, "phase_deg",
           "<dt>Phase</dt><dd>{phase_deg+}</dd>\n<dt>Waveform error</dt><dd>{waveform_nrms_percent+} "
           "RMS</dd>\n");
    mill_text_add(page->out, "</dl>\n");
}

static void add_comparisons(const struct page *page, const json_t *test)
{
    static const struct mill_column columns[] = {
        { "quantity", "Quantity" },
        { "force_n.measured", "Measured" },
        { "force_n.predicted", "Predicted" },
        { "force_n.error_percent", "Error" },
    };
    json_t *rows = json_array();
    const char *key = NULL;
    json_t *comparison = NULL;
    json_object_foreach(mill_get(test, "comparisons"), key, comparison) {
        json_t *row = mill_append_object(rows);
        mill_put_text(row, "quantity", mill_quantity_of(key).label);
        json_object_set(row, "force_n", comparison);
    }
    add_table(page, rows, columns, MILL_COUNT(columns));
    json_decref(rows);
}

static void add_test(const struct page *page, const json_t *test, size_t number)
{
    mill_html_add(page->out, test,
                  has(test, "recording.axes") ? "<section class=\"test plotted {status}\">\n"
                                              : "<section class=\"test {status}\">\n");
    mill_html_add(page->out, test,
                  "<h2>Test {id}: <span class=\"word\">{status}</span></h2>\n<p class=\"note\">");
    add_if(page, test, "group", "group {group} · ");
    add_keys(page, mill_get(test, "conditions"), true);
    if (json_object_size(mill_get(test, "extra")) > 0)
        mill_text_add(page->out, "<br>");
    add_keys(page, mill_get(test, "extra"), false);
    mill_text_add(page->out, "</p>\n");
    add_if(page, test, "error", "<p class=\"error\">{error}</p>\n");
    mill_html_add_list(page->out, mill_get(test, "warnings"), "warnings");
    mill_text_add(page->out, "<div class=\"pair\">\n");
    add_comparisons(page, test);
    add_decisions(page, test);
    mill_text_add(page->out, "</div>\n");

    char name[64];
    mill_format(name, sizeof name, MILL_CHART_TRACE, number);
    add_figure(page, name, "",
               "The whole recording in the tool's axes, before its zero is removed. Yellow marks the window "
               "that was averaged, and grey any air that gave the zero.");
    mill_format(name, sizeof name, MILL_CHART_CYCLE, number);
    add_figure(page, name, "",
               "One cycle, lined up by the centre of its load: each revolution's mean forces and its peak. "
               "The next figure shows the revolution at the peak.");
    mill_format(name, sizeof name, MILL_CHART_OVERLAY, number);
    add_figure(page, name, "",
               has(test, "phase_deg") ? "The mean revolution and its prediction, lined up by phase."
                                      : "The predicted revolution.");
    mill_text_add(page->out, "</section>\n");
}

static void add_inputs(const struct page *page)
{
    static const struct mill_column columns[] = { { "file", "File" },
                                                  { "kind", "Kind" },
                                                  { "sha256", "SHA-256" } };
    mill_text_add(page->out, "<h2>Inputs</h2>\n<div class=\"inputs\">\n");
    add_table(page, mill_get(page->results, "inputs"), columns, MILL_COUNT(columns));
    mill_html_add(page->out, page->results, "</div>\n<p>Made by {program}.");
    if (json_object_size(mill_get(page->results, "flags")) > 0) {
        mill_text_add(page->out, " Flags filled the sheet's empty cells with: ");
        add_keys(page, mill_get(page->results, "flags"), true);
    }
    mill_text_add(
        page->out,
        "</p>\n<p class=\"signature\"><span>Checked by</span><span>Date</span><span>Signature</span></p>\n");
}

void mill_page_add(struct mill_text *out, const json_t *results, const char *figure_folder)
{
    struct page page = { out, results, figure_folder };
    mill_html_add(out, results,
                  "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                  "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>Force "
                  "model validation: {sheet}</title>\n");
    mill_text_printf(out, "<style>\n%s</style>\n</head>\n<body>\n", mill_page_style);
    add_verdict(&page);
    add_coefficients(&page);
    add_figure(&page, MILL_CHART_FEEDS, "<h2>Mean force against feed</h2>\n",
               "Lines are the model, one for each cutter, depth and width (in mm). Dots fed the fit; rings "
               "did not.");
    add_figure(&page, MILL_CHART_PARITY, "<h2>Measured against predicted</h2>\n",
               "On the solid line the model is exact. The dashed lines are the tightest tolerance on the "
               "peak. Dots fed the fit; rings did not.");
    const json_t *tests = mill_get(results, "tests");
    for (size_t i = 0; i < json_array_size(tests); i++)
        add_test(&page, json_array_get(tests, i), i + 1);
    mill_text_add(out, mill_page_method);
    add_inputs(&page);
    mill_text_add(out, "</body>\n</html>\n");
}
