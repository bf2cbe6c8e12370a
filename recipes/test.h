/* One test of a study. Reducing it touches no other. */
#ifndef MILL_RECIPES_TEST_H
#define MILL_RECIPES_TEST_H

#include "analyze/forces/compare.h"
#include "analyze/forces/forces.h"
#include "analyze/models/predict.h"
#include "formats/study/sheet.h"

struct mill_test {
    const struct mill_sheet_row *row;
    struct mill_conditions conditions;
    json_t *warnings;
    bool failed;
    struct mill_error error;

    /* Set by mill_test_reduce. */
    char path[MILL_PATH_MAX], sha256[MILL_SHA256_TEXT]; /* the second is "" with no recording */
    struct mill_forces forces;
    const struct mill_measured_cut *measured; /* the cut of `forces` that is the test, or NULL */
    struct mill_cut cut;
    bool has_cut;             /* the conditions settle its forces */
    double mean_n[MILL_AXES]; /* measured or typed; NaN if neither */

    /* Set by the calibration. */
    bool in_sample;
    const json_t *calibration; /* the material whose coefficients predict it; NULL if the sheet gives them */

    /* Set by mill_test_compare. */
    json_t *comparisons;
    json_t *surfaces, *surface_curves; /* an entry for each place */
    bool is_predicted, has_overlay;
    double k[MILL_COEFFICIENTS];
    struct mill_prediction prediction;
    struct mill_overlay overlay;
    struct mill_force_summary summary; /* measured or typed, over the axes that are predicted */
};

void mill_test_start(struct mill_test *test, const struct mill_sheet_row *row);
void mill_test_free(struct mill_test *test);

/* Marks the test as failed for the reason in test->error, unless `status` is MILL_OK. */
void mill_test_settle(struct mill_test *test, enum mill_status status);

/* A test that has no measured force, and something else to show, goes without forces if they cannot be
 * predicted. */
bool mill_test_needs_forces(const struct mill_test *test);

/* Reads its recording and checks its conditions. A failure stays in the test. */
void mill_test_reduce(struct mill_test *test, const char *sheet_path);

/* Predicts it and lines the measurement up. A failure stays in the test. */
void mill_test_compare(struct mill_test *test, const char *sheet_path);

/* A part of that: each place that has a measurement. A test with no measurement at all gets the places that
 * its path marks. */
void mill_test_compare_surfaces(struct mill_test *test, const char *sheet_path);

const char *mill_test_id(const struct mill_test *test);
bool mill_test_has_forces(const struct mill_test *test); /* recorded or typed */
bool mill_test_has_means(const struct mill_test *test);
double mill_test_peak_error_percent(const struct mill_test *test);

/* "error"; "fail" if any comparison does; "unjudged" if none is judged, or its force is clipped;
 * else "pass". */
const char *mill_test_status(const struct mill_test *test);

/* Adds the test's entry of results.json. */
void mill_test_put(json_t *object, const struct mill_test *test);

#endif
