#include "recipes/study/force_fits.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/progress.h"
#include "calibrate/cutting/cutting.h"
#include "recipes/keys/model_choice.h"
#include "recipes/measure/force_file.h"
#include "recipes/study/power_fits.h"

static const char *material_of(const struct mill_test *test)
{
    return mill_text_of(&test->conditions, MILL_KEY_MATERIAL);
}

static bool is_meant_to_calibrate(const struct mill_test *test, bool ignore_given)
{
    if (test->failed || !test->has_cut || !mill_test_has_means(test) ||
        mill_is(&test->conditions, MILL_KEY_ROLE, "validate"))
        return false;
    return ignore_given || mill_has(&test->conditions, MILL_KEY_ROLE) ||
           !mill_has(&test->conditions, MILL_KEY_KTC);
}

static bool calibrates(const struct mill_test *test, bool ignore_given)
{
    return is_meant_to_calibrate(test, ignore_given) && mill_test_is_trusted(test);
}

static struct mill_cutting_test for_fit(const struct mill_test *test)
{
    struct mill_cutting_test entry = {
        .id = mill_test_id(test),
        .cut = test->cut,
        .fits_runout =
            test->cut.operation != MILL_PLUNGE && mill_is(&test->conditions, MILL_KEY_RUNOUT, "fit"),
        .fits_modes = mill_fits_dynamometer(&test->conditions),
        .mean_n = { test->mean_n[0], test->mean_n[1], test->mean_n[2] },
    };
    if (test->measured && isfinite(test->measured->speed.rpm)) {
        entry.waveform = &test->measured->revolution;
        entry.measured = test->measured;
        entry.rate_hz = test->forces.rate_hz;
        entry.axes = &test->forces.axes;
        entry.bandwidth_hz = test->measured->bandwidth_hz;
        entry.imbalance_percent = test->measured->imbalance_percent;
    }
    return entry;
}

static struct mill_fit_source source_of(const struct mill_test *test)
{
    struct mill_fit_source source = { .id = mill_test_id(test) };
    if (!test->measured)
        return source;
    memcpy(source.sha256, test->sha256, sizeof source.sha256);
    mill_axes_format(&test->forces.axes, mill_remap_at(0), source.axes);
    source.steady = test->measured->steady;
    return source;
}

static enum mill_status fit_material(struct mill_study *study, size_t first, bool ignore_given,
                                     struct mill_cutting_test *entries, struct mill_error *err)
{
    const char *name = material_of(&study->tests[first]);
    struct mill_material_entry *material = NULL;
    MILL_TRY(mill_cutting_calibration_add(&study->cutting, name, MILL_MATERIAL_FROM_FORCES, &material, err));
    material->sources = calloc(study->count - first, sizeof *material->sources);
    if (!material->sources)
        return MILL_FAIL_MEMORY(err);
    size_t count = 0;
    bool is_quick = true;
    for (size_t i = first; i < study->count; i++) {
        struct mill_test *test = &study->tests[i];
        if (!calibrates(test, ignore_given) || !mill_same_name(material_of(test), name))
            continue;
        test->in_sample = test->feeds_fit = true;
        entries[count++] = for_fit(test);
        material->sources[material->source_count++] = source_of(test);
        is_quick &= test->cut.operation != MILL_TROCHOIDAL && test->cut.cutter.wave_amplitude_mm == 0;
        if (!mill_test_is_sound(test))
            mill_note(&material->notes, MILL_NOTE_UNSOUND_TEST_IN_FIT,
                      "test '%s' chatters and biases the fit; repeat it or leave it out", mill_test_id(test));
    }
    bool cross_validates = study->cross_validates_any || (is_quick && count <= study->cross_validates_up_to);
    struct mill_progress progress = mill_progress_start("Fitting", 0);
    struct mill_cutting_tests tests = { entries, count, study->options };
    material->has_failed = mill_calibrate_cutting(tests, cross_validates, &material->force_fit,
                                                  &material->notes, &material->error) != MILL_OK;
    mill_progress_end(progress);
    material->calibration = material->force_fit.calibration;
    return MILL_OK;
}

static void require_helix_for_shapes(struct mill_study *study)
{
    for (size_t i = 0; i < study->count; i++) {
        struct mill_test *test = &study->tests[i];
        bool needs_shape =
            test->measured && (study->options.by_waveform || mill_fits_dynamometer(&test->conditions));
        if (!test->failed && isnan(test->cut.cutter.helix_deg) && mill_test_has_means(test) &&
            (needs_shape || mill_is(&test->conditions, MILL_KEY_RUNOUT, "fit")))
            mill_test_settle(test, mill_require(&test->conditions, MILL_KEY_HELIX, &test->error));
    }
}

static bool fits_simulated_data(const struct mill_study *study)
{
    for (const struct mill_test *test = study->tests; test < study->tests + study->count; test++) {
        if ((test->in_sample && test->forces.simulated) ||
            (test->power.in_sample && test->power.trace.log.simulated))
            return true;
    }
    return false;
}

enum mill_status mill_study_fit_materials(struct mill_study *study, bool ignore_given, struct mill_error *err)
{
    struct mill_cutting_test *entries = calloc(study->count + 1, sizeof *entries);
    if (!entries)
        return MILL_FAIL_MEMORY(err);
    require_helix_for_shapes(study);
    enum mill_status status = MILL_OK;
    for (size_t i = 0; i < study->count && status == MILL_OK; i++) {
        if (is_meant_to_calibrate(&study->tests[i], ignore_given) && !mill_test_is_trusted(&study->tests[i]))
            mill_note(&study->tests[i].notes, MILL_NOTE_LEFT_OUT_OF_FIT,
                      "it is not trusted, so it is left out of the fit");
        if (!study->tests[i].in_sample && calibrates(&study->tests[i], ignore_given))
            status = fit_material(study, i, ignore_given, entries, err);
    }
    free(entries);
    MILL_TRY(status);
    MILL_TRY(mill_study_fit_materials_by_power(study, ignore_given, err));
    study->cutting.is_simulated = study->cutting.count > 0 && fits_simulated_data(study);
    return MILL_OK;
}

/* The id of the calibration test that used the same samples, or NULL. */
static const char *twin_in(const struct mill_material_entry *material, const struct mill_test *test)
{
    if (!test->measured)
        return NULL;
    for (size_t i = 0; i < material->source_count; i++) {
        const struct mill_fit_source *source = &material->sources[i];
        bool overlaps = source->steady.start_s < test->measured->steady.end_s &&
                        source->steady.end_s > test->measured->steady.start_s;
        if (overlaps && strcmp(source->sha256, test->sha256) == 0 &&
            mill_axes_share_channel(&test->forces.axes, source->axes))
            return source->id;
    }
    return NULL;
}

void mill_study_assign_calibration(const struct mill_study *study, struct mill_test *test)
{
    bool has_own = mill_has(&test->conditions, MILL_KEY_KTC);
    enum mill_calibration_origin origin = study->is_saved ? MILL_CALIBRATION_SAVED : MILL_CALIBRATION_FITTED;
    if (test->failed || !test->has_cut)
        return;
    if (mill_model_choose(&test->conditions) == MILL_MODEL_OWN) {
        mill_model_choice_note(&test->conditions, origin, &test->notes);
        return;
    }
    if (study->cutting.count == 0) {
        if (!has_own && mill_test_needs_forces(test))
            mill_test_settle(
                test, MILL_FAIL(&test->error, MILL_EDATA,
                                "there are no cutting coefficients, as no test could calibrate; add measured "
                                "calibration tests, or give ktc to kae, or --calibration FILE"));
        return;
    }
    const struct mill_material_entry *entry = NULL;
    enum mill_status status =
        mill_cutting_calibration_find(&study->cutting, material_of(test), &entry, &test->error);
    if (status != MILL_OK) {
        test->in_sample = test->power.in_sample = false;
        if (!has_own)
            test->unpredicted = test->error;
        mill_test_settle(test, has_own || !mill_test_needs_forces(test) ? MILL_OK : status);
        return;
    }
    test->calibration = &entry->calibration;
    mill_model_choice_note(&test->conditions, origin, &test->notes);
    const char *twin = test->in_sample ? NULL : twin_in(entry, test);
    if (twin && mill_is(&test->conditions, MILL_KEY_ROLE, "validate"))
        mill_note(&test->notes, MILL_NOTE_NOT_INDEPENDENT,
                  "its samples also calibrated, as test '%s', so it validates nothing; check force_file",
                  twin);
    test->in_sample |= twin != NULL;
}
