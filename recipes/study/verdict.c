#include "recipes/study/verdict.h"

#include <math.h>
#include <string.h>

/* What is judged, by how its comparisons' keys start. */
static const struct kind {
    const char *keys, *things, *miss;
    bool is_fitted, is_limit;
} kinds[] = {
    { "max_resultant_n", "peak forces", "The model misses the tolerance on the peak force", true, false },
    { "power_w", "powers", "The model misses the tolerance on the power", true, false },
    { "waviness_um scallop_um", "heights of waves or scallops",
      "The model misses the tolerance on the surface", false, false },
    { "ra_um rz_um", "roughness values", "A surface is rougher than its limit", false, true },
};

struct tally {
    size_t judged, passed;
    double tolerance_percent; /* NaN if they have different ones */
    double worst_percent;
    const struct mill_test *worst;
};

static bool is_of_kind(const char *key, const struct kind *kind)
{
    char start[MILL_WORD_MAX];
    for (const char *list = kind->keys; mill_next_word(&list, start, sizeof start);) {
        if (strncmp(key, start, strlen(start)) == 0)
            return true;
    }
    return false;
}

static void count_comparison(struct tally *tally, const struct mill_test *test, const json_t *comparison)
{
    double tolerance_percent = mill_get_number(comparison, "tolerance_percent");
    double error_percent = mill_get_number(comparison, "error_percent");
    tally->tolerance_percent =
        tally->judged++ == 0 || tally->tolerance_percent == tolerance_percent ? tolerance_percent : NAN;
    tally->passed += strcmp(mill_get_text(comparison, "status"), "pass") == 0;
    if (!tally->worst || fabs(error_percent) > fabs(tally->worst_percent)) {
        tally->worst = test;
        tally->worst_percent = error_percent;
    }
}

static struct tally count_kind(const struct mill_study *study, const struct kind *kind, bool in_sample)
{
    struct tally tally = { .tolerance_percent = NAN };
    for (size_t i = 0; i < study->count; i++) {
        const char *key = NULL;
        json_t *comparison = NULL;
        json_object_foreach(study->tests[i].comparisons, key, comparison) {
            if (mill_get(comparison, "status") && is_of_kind(key, kind) &&
                json_is_true(mill_get(comparison, "in_sample")) == in_sample)
                count_comparison(&tally, &study->tests[i], comparison);
        }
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

static void report_tally(json_t *findings, struct tally tally, const struct kind *kind, bool in_sample)
{
    if (!tally.worst)
        return;
    char limit[48] = "their tolerances";
    if (isfinite(tally.tolerance_percent))
        mill_format(limit, sizeof limit, "the tolerance of ±%g %%", tally.tolerance_percent);
    const char *which = in_sample ? "Cuts that fed the fit (in-sample): " : "Cuts outside the fit: ";
    if (kind->is_limit)
        mill_append_sentence(findings, "%zu of %zu %s are within their limits.", tally.passed, tally.judged,
                             kind->things);
    else
        mill_append_sentence(findings,
                             "%s%zu of %zu %s are within %s. The largest error is %+.1f %%, in test %s.",
                             kind->is_fitted ? which : "", tally.passed, tally.judged, kind->things, limit,
                             tally.worst_percent, mill_test_id(tally.worst));
}

struct totals {
    size_t validated, validated_within, in_sample, limits;
    const char *miss; /* the first */
};

static struct totals report_kinds(json_t *findings, const struct mill_study *study)
{
    struct totals totals = { 0 };
    for (const struct kind *kind = kinds; kind < kinds + MILL_COUNT(kinds); kind++) {
        for (int in_sample = 0; in_sample < 2; in_sample++) {
            struct tally tally = count_kind(study, kind, in_sample);
            report_tally(findings, tally, kind, in_sample);
            totals.miss = !totals.miss && tally.passed < tally.judged ? kind->miss : totals.miss;
            totals.limits += kind->is_limit ? tally.judged : 0;
            totals.in_sample += in_sample ? tally.judged : 0;
            totals.validated += in_sample || kind->is_limit ? 0 : tally.judged;
            totals.validated_within += in_sample || kind->is_limit ? 0 : tally.passed;
        }
    }
    return totals;
}

static bool has_unphysical_fit(const struct mill_study *study)
{
    bool unphysical = false;
    for (size_t i = 0; i < study->count; i++)
        unphysical |= study->tests[i].calibration && study->tests[i].calibration->is_unphysical;
    return unphysical;
}

/* Trusted tests that were meant to be judged and were not: those that chatter, and validation tests with no
 * peak yet. */
static size_t count_unjudged(const struct mill_study *study)
{
    size_t count = 0;
    for (size_t i = 0; i < study->count; i++) {
        const struct mill_test *test = &study->tests[i];
        if (!mill_test_is_trusted(test))
            continue;
        bool expected = test->measured || mill_is(&test->conditions, MILL_KEY_ROLE, "validate");
        count += (expected && strcmp(mill_test_status(test), "unjudged") == 0) || test->has_unjudged_limit;
    }
    return count;
}

/* It comes first, since the other findings follow from it. */
static size_t report_untrusted(json_t *findings, const struct mill_study *study)
{
    size_t count = 0;
    const struct mill_test *first = NULL;
    for (size_t i = 0; i < study->count; i++) {
        if (!mill_test_is_trusted(&study->tests[i]) && count++ == 0)
            first = &study->tests[i];
    }
    if (first)
        mill_append_sentence(findings,
                             "%zu test(s), such as %s, cannot be trusted. They feed no fit and cannot pass; "
                             "the first warnings say why.",
                             count, mill_test_id(first));
    return count;
}

static bool is_measured(const struct mill_study *study)
{
    bool any = false;
    for (size_t i = 0; i < study->count; i++)
        any |= mill_test_is_measured(&study->tests[i]);
    return any;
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
        mill_append_sentence(findings,
                             "Peaks are those of the mean revolution below %g Hz%s. Single raw samples reach "
                             "up to %.0f %% more, and the verdict does not cover them.",
                             lowest_hz, highest_hz > lowest_hz ? " or a test's own higher bandwidth" : "",
                             100 * (raw_ratio - 1));
}

void mill_verdict_put(json_t *object, const struct mill_study *study)
{
    json_t *findings = json_array();
    size_t untrusted = report_untrusted(findings, study);
    struct totals totals = report_kinds(findings, study);
    size_t failed = mill_study_failed_count(study);
    size_t unjudged = count_unjudged(study);
    bool unphysical = has_unphysical_fit(study);

    const char *result = "unvalidated";
    const char *headline = "No measurement outside the fit was compared, so nothing is validated";
    if (unphysical || totals.miss) {
        result = "fail";
        headline = unphysical ? "The coefficients are not physical" : totals.miss;
    } else if (failed == 0 && !is_measured(study)) {
        headline = study->idle.result && !study->idle_is_saved
                       ? "The idle power is fitted, and no cut is measured"
                       : "Prediction only: nothing is measured yet";
        unjudged = 0;
    } else if (failed > 0 || unjudged > 0 || untrusted > 0) {
        result = "incomplete";
        headline = untrusted > 0 ? "Not every test can be trusted" : "Not every test could be judged";
    } else if (totals.validated > 0 || (totals.limits > 0 && totals.in_sample == 0)) {
        result = "pass";
        headline = totals.validated > 0 ? "The model predicts the cuts that it was not fitted on"
                                        : "The surfaces are within their limits";
    }
    mill_put_text(object, "result", result);
    mill_put_text(object, "headline", headline);
    mill_put_number(object, "tolerance_percent", shared_tolerance_percent(study));
    mill_put_count(object, "untrusted", untrusted);
    mill_put_count(object, "validated", totals.validated);
    mill_put_count(object, "validated_within_tolerance", totals.validated_within);
    mill_put(object, "findings", findings);

    if (totals.validated == 0 && totals.in_sample > 0)
        mill_append_sentence(
            findings, "In-sample agreement flatters a model. Give some tests the role validate to test it.");
    if (failed > 0)
        mill_append_sentence(findings, "%zu of %zu tests could not be evaluated; the warnings say why.",
                             failed, study->sheet.count);
    if (unjudged > 0)
        mill_append_sentence(findings,
                             "%zu test(s) have nothing trustworthy to judge: not measured, "
                             "chattering, or with a limit on what is not measured.",
                             unjudged);
    if (unphysical)
        mill_append_sentence(findings,
                             "Do not use the coefficients; the calibration's warnings say what to check.");
    report_bandwidth(findings, study);
}
