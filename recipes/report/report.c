#include "recipes/report/report.h"

#include "formats/study/calibration_file.h"
#include "formats/version.h"
#include "formats/views/csv_view.h"
#include "formats/views/json_view.h"
#include "recipes/report/charts.h"
#include "recipes/report/page/page.h"
#include "recipes/report/tables.h"
#include "recipes/verdict.h"

static const struct {
    const char *name;
    json_t *(*rows)(const json_t *results);
} csv_files[] = {
    { "summary.csv", mill_rows_of_tests },
    { "comparisons.csv", mill_rows_of_comparisons },
    { "coefficients.csv", mill_rows_of_coefficients },
    { "residuals.csv", mill_rows_of_residuals },
    { "surfaces.csv", mill_rows_of_surfaces },
};

json_t *mill_report_results(const struct mill_study *study, const struct mill_conditions *flags)
{
    json_t *results = json_object();
    mill_put_count(results, "format_version", MILL_RESULTS_VERSION);
    mill_put_text(results, "program", "millscope " MILL_VERSION);
    mill_put_text(results, "sheet", study->sheet.path);
    mill_put_flag(results, "simulated", mill_study_is_simulated(study));
    mill_verdict_put(mill_put_object(results, "verdict"), study);
    mill_put(results, "calibration", json_incref(study->calibration));
    json_t *tests = mill_put_array(results, "tests");
    for (size_t i = 0; i < study->count; i++)
        mill_test_put(mill_append_object(tests), &study->tests[i]);
    mill_put(results, "flags", mill_conditions_to_json(flags, MILL_GROUP_TEST, MILL_GROUP_TYPED));
    json_object_set(results, "inputs", study->inputs);
    mill_study_gather_warnings(study, mill_put_array(results, "warnings"));
    return results;
}

/* The report may share a folder with the study, whose files can have any name. */
static enum mill_status check_no_input_is_lost(const struct mill_study *study, const char *folder,
                                               struct mill_error *err)
{
    for (size_t file = 0; file < MILL_COUNT(csv_files); file++) {
        char path[MILL_PATH_MAX];
        mill_format(path, sizeof path, "%s/%s", folder, csv_files[file].name);
        bool is_input = mill_same_file(path, study->sheet.path);
        for (size_t i = 0; i < json_array_size(study->inputs); i++) {
            char input[MILL_PATH_MAX];
            mill_path_beside(study->sheet.path, mill_get_text(json_array_get(study->inputs, i), "file"),
                             input);
            is_input |= mill_same_file(path, input);
        }
        if (is_input)
            return MILL_FAIL(err, MILL_EDATA,
                             "%s: the report would overwrite this input; choose another folder", path);
    }
    return MILL_OK;
}

static enum mill_status write_tables(const json_t *results, const char *folder, struct mill_error *err)
{
    enum mill_status status = MILL_OK;
    for (size_t file = 0; file < MILL_COUNT(csv_files) && status == MILL_OK; file++) {
        char path[MILL_PATH_MAX];
        mill_format(path, sizeof path, "%s/%s", folder, csv_files[file].name);
        json_t *rows = csv_files[file].rows(results);
        struct mill_text text = { 0 };
        mill_csv_add_rows(&text, rows);
        /* A table with no rows is written only over an earlier one, which would be stale. */
        if (json_array_size(rows) > 0 || mill_file_exists(path))
            status = mill_file_write(path, &text, err);
        mill_text_free(&text);
        json_decref(rows);
    }
    return status;
}

static enum mill_status write_figures(const struct mill_study *study, json_t *results, const char *folder,
                                      struct mill_error *err)
{
    struct mill_gallery gallery;
    MILL_TRY(mill_gallery_open(&gallery, folder, err));
    enum mill_status status = mill_charts_add(&gallery, study, err);
    struct mill_error cause;
    if (status == MILL_OK && mill_gallery_draw(&gallery, &cause) != MILL_OK)
        mill_warn(mill_get(results, "warnings"), "the report lacks figures: %s", cause.message);
    mill_gallery_close(&gallery);
    return status;
}

enum mill_status mill_report_write(const struct mill_study *study, json_t *results, const char *folder,
                                   struct mill_error *err)
{
    char path[MILL_PATH_MAX];
    char figures[MILL_PATH_MAX];
    mill_format(figures, sizeof figures, "%s/figures", folder);
    MILL_TRY(mill_folder_make(folder, err));
    MILL_TRY(check_no_input_is_lost(study, folder, err));
    MILL_TRY(write_figures(study, results, figures, err));
    MILL_TRY(write_tables(results, folder, err));
    mill_format(path, sizeof path, "%s/results.json", folder);
    MILL_TRY(mill_json_write(path, results, err));

    struct mill_text page = { 0 };
    mill_page_add(&page, results, figures);
    mill_format(path, sizeof path, "%s/report.html", folder);
    enum mill_status status = mill_file_write(path, &page, err);
    mill_text_free(&page);
    return status;
}
