#include "recipes/verdict.h"

#include <math.h>
#include <string.h>

struct tally {
    size_t judged, passed;
    const struct mill_test *worst;
};

static struct tally count_tests(const struct mill_study *study, bool in_sample)
{
    struct tally tally = { 0 };
    for (size_t i = 0; i < study->count; i++) {
        const struct mill_test *test = &study->tests[i];
        bool passed = strcmp(mill_test_status(test), "pass") == 0;
        if (test->in_sample != in_sample || (!passed && strcmp(mill_test_status(test), "fail") != 0))
            continue;
        tally.judged++;
        tally.passed += passed;
        if (!tally.worst ||
            fabs(mill_test_peak_error_percent(test)) > fabs(mill_test_peak_error_percent(tally.worst)))
            tally.worst = test;
    }
    return tally;
}

/* NaN if the tests have different ones. */
static double shared_tolerance_percent(const struct mill_study *study)
{
    double tolerance =
        study->count > 0 ? mill_number_of(&study->tests[0].conditions, MILL_KEY_TOLERANCE_FORCE) : NAN;
    for (size_t i = 1; i < study->count; i++) {
        if (mill_number_of(&study->tests[i].conditions, MILL_KEY_TOLERANCE_FORCE) != tolerance)
            return NAN;
    }
    return tolerance;
}

static void report_tally(json_t *findings, struct tally tally, const char *which, double tolerance_percent)
{
    if (!tally.worst)
        return;
    char limit[48] = "their tolerances";
    if (isfinite(tolerance_percent))
        mill_format(limit, sizeof limit, "the tolerance of ±%g %%", tolerance_percent);
    mill_warn(findings,
              "%s: %zu of %zu peak forces are within %s. The largest error is %+.1f %%, in test %s.", which,
              tally.passed, tally.judged, limit, mill_test_peak_error_percent(tally.worst),
              mill_test_id(tally.worst));
}

static bool has_unphysical_fit(const struct mill_study *study)
{
    bool unphysical = false;
    for (size_t i = 0; i < study->count; i++)
        unphysical |= json_is_true(mill_get(study->tests[i].calibration, "unphysical"));
    return unphysical;
}

/* Tests that were meant to be judged and were not: clipped ones, and validation tests with no peak yet. */
static size_t count_unjudged(const struct mill_study *study)
{
    size_t count = 0;
    for (size_t i = 0; i < study->count; i++) {
        const struct mill_test *test = &study->tests[i];
        bool expected = test->measured || mill_is(&test->conditions, MILL_KEY_ROLE, "validate");
        count += expected && strcmp(mill_test_status(test), "unjudged") == 0;
    }
    return count;
}

static void report_bandwidth(json_t *findings, const struct mill_study *study)
{
    double lowest_hz = INFINITY;
    double highest_hz = 0;
    double raw_ratio = 0;
    for (size_t i = 0; i < study->count; i++) {
        const struct mill_measured_cut *cut = study->tests[i].measured;
        if (!cut || isnan(cut->bandwidth_hz))
            continue;
        lowest_hz = fmin(lowest_hz, cut->bandwidth_hz);
        highest_hz = fmax(highest_hz, cut->bandwidth_hz);
        raw_ratio = fmax(raw_ratio, cut->raw_max_resultant_n / cut->summary.max_resultant_n);
    }
    if (highest_hz > 0)
        mill_warn(findings,
                  "Peaks are those of the mean revolution below %g Hz%s. Single raw samples reach up to %.0f "
                  "%% more, and the verdict does not cover them.",
                  lowest_hz, highest_hz > lowest_hz ? " or a test's own higher bandwidth" : "",
                  100 * (raw_ratio - 1));
}

void mill_verdict_put(json_t *object, const struct mill_study *study)
{
    struct tally outside = count_tests(study, false);
    struct tally inside = count_tests(study, true);
    size_t failed = mill_study_failed_count(study);
    size_t unjudged = count_unjudged(study);
    bool unphysical = has_unphysical_fit(study);
    double tolerance_percent = shared_tolerance_percent(study);

    const char *result = outside.judged > 0 ? "pass" : "unvalidated";
    const char *headline = outside.judged > 0
                               ? "The model predicts the cuts that it was not fitted on"
                               : "No peak force outside the fit was compared, so nothing is validated";
    if (unphysical || outside.passed < outside.judged || inside.passed < inside.judged) {
        result = "fail";
        headline = unphysical ? "The coefficients are not physical"
                              : "The model misses the tolerance on the peak force";
    } else if (failed > 0 || unjudged > 0) {
        result = "incomplete";
        headline = "Not every test could be judged";
    }
    mill_put_text(object, "result", result);
    mill_put_text(object, "headline", headline);
    mill_put_number(object, "tolerance_percent", tolerance_percent);
    mill_put_count(object, "validated", outside.judged);
    mill_put_count(object, "validated_within_tolerance", outside.passed);

    json_t *findings = mill_put_array(object, "findings");
    report_tally(findings, outside, "Cuts outside the fit", tolerance_percent);
    report_tally(findings, inside, "Cuts that fed the fit (in-sample)", tolerance_percent);
    if (outside.judged == 0 && inside.judged > 0)
        mill_warn(findings,
                  "In-sample agreement flatters a model. Give some tests the role validate to test it.");
    if (failed > 0)
        mill_warn(findings, "%zu of %zu tests could not be evaluated; the warnings say why.", failed,
                  study->count);
    if (unjudged > 0)
        mill_warn(findings, "%zu test(s) have no trustworthy peak to judge: not measured, or clipped.",
                  unjudged);
    if (unphysical)
        mill_warn(findings, "Do not use the coefficients; the calibration's warnings say what to check.");
    report_bandwidth(findings, study);
}
