#include "recipes/predict/cases.h"

#include <math.h>

#include "analyze/models/bands.h"
#include "base/parallel.h"
#include "base/progress.h"
#include "recipes/keys/model_choice.h"
#include "recipes/keys/cut.h"

enum { FAILURES_NAMED_MAX = 5, CASES_PER_SHARE = 8 };

static size_t count_cases(const struct mill_cases *cases)
{
    return mill_sweep_points(cases->sweep) * (cases->sheet ? cases->sheet->count : 1);
}

static const struct mill_sheet_row *row_of(const struct mill_cases *cases, size_t index)
{
    return cases->sheet ? &cases->sheet->rows[index / mill_sweep_points(cases->sweep)] : NULL;
}

static void warn_of_far_feed(struct mill_range calibrated_mm, const struct mill_conditions *conditions,
                             struct mill_notes *notes)
{
    struct mill_speeds speeds;
    struct mill_error ignored;
    if (mill_speeds_from_conditions(conditions, NAN, &speeds, &ignored) == MILL_OK &&
        (speeds.feed_per_tooth_mm < calibrated_mm.low / 2 ||
         speeds.feed_per_tooth_mm > 1.5 * calibrated_mm.high))
        mill_note(notes, MILL_NOTE_EXTRAPOLATED,
                  "the feed per tooth is far outside the calibrated %.3g to %.3g mm; calibrate near it",
                  calibrated_mm.low, calibrated_mm.high);
}

static enum mill_status take_calibration(const struct mill_cutting_calibration *cutting,
                                         struct mill_case *one, struct mill_notes *notes,
                                         struct mill_error *err)
{
    struct mill_conditions *conditions = &one->conditions;
    bool is_own = mill_model_choose(conditions) == MILL_MODEL_OWN;
    mill_model_choice_note(conditions, MILL_CALIBRATION_SAVED, notes);
    if (is_own && !mill_is(conditions, MILL_KEY_RUNOUT, "fit"))
        return MILL_OK;
    const struct mill_material_entry *entry = NULL;
    MILL_TRY(
        mill_cutting_calibration_find(cutting, mill_text_of(conditions, MILL_KEY_MATERIAL), &entry, err));
    if (cutting->is_simulated)
        mill_note(notes, MILL_NOTE_SIMULATED, "the calibration comes from simulated data");
    mill_conditions_take_runout(conditions, entry->calibration.runout);
    if (is_own)
        return MILL_OK;
    one->calibration = &entry->calibration;
    /* A table of cases repeats the sheet's cells, and must not show coefficients that were not used. */
    for (enum mill_key_id key = MILL_KEY_KTC; key <= MILL_KEY_MA; key++)
        mill_conditions_unset(conditions, key);
    warn_of_far_feed(entry->calibration.range.feed_per_tooth_mm, conditions, notes);
    if (entry->calibration.is_unphysical)
        mill_note(notes, MILL_NOTE_UNPHYSICAL_COEFFICIENTS,
                  "the calibration is marked as unphysical; calibrate again and heed its warnings");
    return MILL_OK;
}

enum mill_status mill_cases_get(const struct mill_cases *cases, size_t index, struct mill_case *one,
                                struct mill_notes *notes, struct mill_error *err)
{
    struct mill_conditions *conditions = &one->conditions;
    one->calibration = NULL;
    one->idle = cases->idle;
    struct mill_conditions flags = *cases->flags;
    mill_sweep_apply(cases->sweep, index % mill_sweep_points(cases->sweep), &flags);
    const struct mill_sheet_row *row = row_of(cases, index);
    *conditions = row ? row->conditions : (struct mill_conditions){ 0 };
    for (size_t i = 0; i < cases->sweep->count; i++) {
        if (mill_has(conditions, cases->sweep->keys[i].key))
            mill_note(notes, MILL_NOTE_KEY_NOT_USED,
                      "the sheet gives %s, which wins over the sweep; empty those cells",
                      mill_keys[cases->sweep->keys[i].key].name);
    }
    mill_conditions_fill(conditions, &flags);
    if (cases->idle && cases->idle->is_simulated)
        mill_note(notes, MILL_NOTE_SIMULATED, "the idle power comes from simulated data");
    if (!cases->cutting || cases->cutting->count == 0)
        return MILL_OK;
    return take_calibration(cases->cutting, one, notes, err);
}

static void put_key(json_t *row, const struct mill_conditions *conditions, enum mill_key_id key)
{
    double number = mill_number_of(conditions, key);
    if (isnan(number))
        mill_put_text(row, mill_keys[key].name,
                      mill_has(conditions, key) ? mill_text_of(conditions, key) : NULL);
    else
        mill_put_number(row, mill_keys[key].name, number);
}

static void predict_case(const struct mill_cases *cases, size_t index, json_t *row, struct mill_notes *notes,
                         struct mill_error *err)
{
    struct mill_case one;
    enum mill_status status = mill_cases_get(cases, index, &one, notes, err);
    const struct mill_conditions *conditions = &one.conditions;
    if (cases->sheet)
        put_key(row, conditions, MILL_KEY_ID);
    for (enum mill_key_id key = MILL_KEY_OPERATION; key <= MILL_KEY_EFFICIENCY && cases->sheet; key++) {
        if (mill_has(&row_of(cases, index)->conditions, key))
            put_key(row, conditions, key);
    }
    for (size_t i = 0; i < cases->sweep->count; i++)
        put_key(row, conditions, cases->sweep->keys[i].key);
    if (status == MILL_OK)
        status = mill_model_predict(cases->model, &one, false, row, notes, err);
    mill_put_text(row, "error", status == MILL_OK ? NULL : err->message);
    if (cases->sheet)
        mill_put(row, "extra", json_deep_copy(row_of(cases, index)->extra));
}

/* Only rows of the power model have a Q/P. */
static void put_spg(json_t *rows)
{
    double best = NAN;
    for (size_t i = 0; i < json_array_size(rows); i++)
        best = fmax(best, mill_get_number(json_array_get(rows, i), "mrr_per_power_mm3_j"));
    for (size_t i = 0; i < json_array_size(rows) && isfinite(best); i++)
        mill_put_number(json_array_get(rows, i), "spg",
                        mill_get_number(json_array_get(rows, i), "mrr_per_power_mm3_j") / best);
}

struct batch {
    const struct mill_cases *cases;
    json_t *rows;
    struct mill_progress progress;
};

static void predict_share(void *context, size_t share)
{
    const struct batch *batch = context;
    for (size_t i = share * CASES_PER_SHARE;
         i < (share + 1) * CASES_PER_SHARE && i < json_array_size(batch->rows); i++) {
        json_t *row = json_array_get(batch->rows, i);
        struct mill_notes own = { 0 };
        struct mill_error cause;
        predict_case(batch->cases, i, row, &own, &cause);
        mill_put_notes(row, &own);
        mill_notes_free(&own);
        mill_progress_add(batch->progress, 1);
    }
}

enum mill_status mill_cases_predict(const struct mill_cases *cases, json_t *rows, size_t *failures,
                                    struct mill_notes *notes, struct mill_error *err)
{
    size_t count = count_cases(cases);
    if (count > MILL_SWEEP_POINTS_MAX)
        return MILL_FAIL(err, MILL_EDATA, "the sheet and the sweep make over %d cases; take larger steps",
                         MILL_SWEEP_POINTS_MAX);
    for (size_t i = 0; i < count; i++)
        mill_append_object(rows);
    struct batch batch = { cases, rows, mill_progress_start("Predicting", count) };
    mill_parallel_for((count + CASES_PER_SHARE - 1) / CASES_PER_SHARE, predict_share, &batch);
    mill_progress_end(batch.progress);

    struct mill_notes failed = { 0 };
    *failures = 0;
    for (size_t i = 0; i < count; i++) {
        const json_t *row = json_array_get(rows, i);
        if (*mill_get_text(row, "error") && ++*failures <= FAILURES_NAMED_MAX) {
            struct mill_error cause;
            mill_error_set(&cause, "%s", mill_get_text(row, "error"));
            if (cases->sheet)
                mill_error_prefix(&cause, "%s: line %llu", cases->sheet->path,
                                  (unsigned long long)row_of(cases, i)->line);
            mill_note(&failed, MILL_NOTE_NOT_EVALUATED, "case %zu could not be evaluated: %s", i + 1,
                      cause.message);
            if (*failures == 1)
                *err = cause;
        }
        mill_notes_from_json(notes, row);
    }
    put_spg(rows);
    mill_bands_put_spg(rows, "");
    if (*failures > FAILURES_NAMED_MAX)
        mill_note(&failed, MILL_NOTE_NOT_EVALUATED,
                  "%zu of %zu cases could not be evaluated in all; each has its error in JSON and CSV",
                  *failures, count);
    if (*failures < count)
        mill_notes_add_all(notes, "", &failed);
    mill_notes_free(&failed);
    return *failures < count ? MILL_OK : MILL_EDATA;
}
