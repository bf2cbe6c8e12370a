/* One test of a study. Reducing it touches no other. */
#ifndef MILL_RECIPES_STUDY_TEST_H
#define MILL_RECIPES_STUDY_TEST_H

#include "analyze/forces/compare.h"
#include "analyze/forces/forces.h"
#include "analyze/models/bands.h"
#include "analyze/models/power.h"
#include "analyze/models/predict.h"
#include "analyze/power/power.h"
#include "formats/study/cache.h"
#include "formats/study/sheet.h"
#include "recipes/calibrations/idle.h"
#include "recipes/keys/model_choice.h"
#include "recipes/study/place.h"

/* Each number is NaN if unknown. */
struct mill_test_power {
    struct mill_power trace;
    char sha256[MILL_SHA256_TEXT]; /* "" with no file */
    size_t cut_number;             /* in the trace, from 1; 0 with none */
    double measured_idle_w;        /* under that cut */
    double measured_w[MILL_BASES], predicted_w[MILL_BASES];
    double idle_w, cutting_w; /* the model's; the second is over the cycle */
    bool in_sample;
    struct mill_error unpredicted; /* why not */
};

enum { MILL_OF_FORCES, MILL_OF_POWER, MILL_REDUCTIONS };

struct mill_reduction {
    char name[MILL_SHA256_TEXT]; /* in the cache; "" if there is none */
    bool is_reused, is_unsaved;
};

struct mill_test {
    const struct mill_sheet_row *row;
    struct mill_conditions conditions;
    struct mill_notes notes;
    const struct mill_cache *cache;                 /* may be NULL */
    struct mill_file_share shares[MILL_REDUCTIONS]; /* with other rows that name its files */
    bool is_lenient;               /* what cannot be predicted is left out, and is no failure */
    struct mill_error unpredicted; /* why its forces are */
    struct mill_test_power power;
    bool failed;
    struct mill_error error;

    /* Set by mill_test_reduce. */
    char path[MILL_PATH_MAX], sha256[MILL_SHA256_TEXT]; /* the second is "" with no recording */
    char response_sha256[MILL_SHA256_TEXT];
    struct mill_reduction reductions[MILL_REDUCTIONS];
    struct mill_forces forces;
    const struct mill_measured_cut *measured; /* the cut of `forces` that is the test, or NULL */
    struct mill_cut cut;
    bool has_cut;             /* the conditions settle its forces */
    double mean_n[MILL_AXES]; /* measured or typed; NaN if neither */

    /* Set by the calibration. */
    bool in_sample, feeds_fit; /* the first also if its samples fed a saved one */
    const struct mill_calibration
        *calibration; /* whose force model predicts it; NULL if the sheet gives one */

    /* Set by mill_test_compare. */
    struct mill_comparisons comparisons; /* of forces and power */
    struct mill_surface_place *places;
    size_t place_count;

    bool is_predicted, has_overlay;
    double k[MILL_COEFFICIENTS];
    struct mill_prediction prediction;
    bool has_uncertainty;
    struct mill_uncertainty uncertainty;
    struct mill_force_bands force_bands;
    struct mill_power_band power_band[MILL_BASES];
    struct mill_overlay overlay;
    struct mill_force_summary summary; /* measured or typed, over the axes that are predicted */
};

void mill_test_start(struct mill_test *test, const struct mill_sheet_row *row);
void mill_test_free(struct mill_test *test);

/* Marks the test as failed for the reason in test->error, unless `status` is MILL_OK. */
void mill_test_settle(struct mill_test *test, enum mill_status status);

/* A second cause becomes a warning. */
void mill_test_fail(struct mill_test *test, const struct mill_error *cause);

/* A test that has no measured force, and something else to show, goes without forces if they cannot be
 * predicted. */
bool mill_test_needs_forces(const struct mill_test *test);

/* Reads its recording and checks its conditions. A failure stays in the test. */
void mill_test_reduce(struct mill_test *test, const char *sheet_path);

/* Steps that reducing and comparing share. */
void mill_test_take_typed(struct mill_test *test, enum mill_key_id key, double *value_n);
MILL_CHECKED enum mill_status mill_test_model_cut(struct mill_test *test,
                                                  const struct mill_chosen_model *chosen, double true_rpm,
                                                  struct mill_error *err);

/* Predicts it and lines the measurement up. A failure stays in the test. */
void mill_test_compare(struct mill_test *test, const char *sheet_path);

/* A part of that: each place that has a measurement. A test with no measurement at all gets the places that
 * its path marks. */
void mill_test_compare_surfaces(struct mill_test *test, const char *sheet_path);

/* Parts of the two, for power. */
MILL_CHECKED enum mill_status mill_test_reduce_power(struct mill_test *test, const char *sheet_path,
                                                     struct mill_error *err);
void mill_test_predict_power(struct mill_test *test, const struct mill_idle_calibration *idle);
void mill_test_compare_power(struct mill_test *test, const struct mill_idle_calibration *idle);

/* Over the cycle and over idle: the trace's own, or else the polynomial's. */
double mill_test_net_power_w(const struct mill_test *test);

struct mill_chosen_model mill_test_model(const struct mill_test *test);

/* Whether anything of it is recorded or typed. */
bool mill_test_is_measured(const struct mill_test *test);

const char *mill_test_id(const struct mill_test *test);
bool mill_test_has_forces(const struct mill_test *test); /* recorded or typed */
bool mill_test_is_trusted(const struct mill_test *test); /* else it feeds no fit, and cannot pass */
bool mill_test_is_sound(const struct mill_test *test);   /* trusted, and with no chatter */
bool mill_test_has_means(const struct mill_test *test);
double mill_test_peak_error_percent(const struct mill_test *test);

/* The most serious outcome of its comparisons. A test whose force is not sound cannot pass. */
enum mill_outcome mill_test_outcome(const struct mill_test *test);

/* Adds the test's entry of results.json. */
void mill_test_put(json_t *object, const struct mill_test *test);

#endif
