#include "recipes/rank/rank.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "analyze/compare/ranking.h"
#include "analyze/surface/likeness.h"
#include "recipes/keys/model_choice.h"
#include "recipes/study/calibration.h"

enum { SWEEP_POINTS_MAX = 20000 };

/* Over all places. */
static double largest_measured(const struct mill_test *test, enum mill_compared quantity)
{
    double largest = NAN;
    for (size_t i = 0; i < test->place_count; i++)
        largest = fmax(largest, test->places[i].comparisons.of[quantity].measured);
    return largest;
}

/* Of the roughest place, with the cut-off of the test's first. */
static void predict_surface(const struct mill_test *test, json_t *predicted, json_t *reasons)
{
    struct mill_conditions conditions = mill_test_calibrated(test);
    double lambda_c_mm = mill_get_number(json_array_get(test->surfaces, 0), "lambda_c_mm");
    if (isfinite(lambda_c_mm))
        mill_conditions_set_number(&conditions, MILL_KEY_LAMBDA_C, lambda_c_mm);
    struct mill_marks marks;
    struct mill_texture texture = { 0 };
    struct mill_error cause = { "no model knows this cutter's marks" };
    if (mill_marks_predict(&conditions, "", &marks, &cause) == MILL_OK && marks.kind &&
        mill_marks_measure(&marks, NULL, &conditions, &texture, &cause) == MILL_OK) {
        mill_put_number(predicted, "waviness_um", marks.height_um);
        mill_put_number(predicted, "ra_um", mill_get_number(texture.parameters, "Ra"));
    }
    mill_put_text(reasons, "waviness_um", cause.message);
    mill_put_text(reasons, "ra_um", cause.message);
    mill_texture_free(&texture);
}

static void put_entry(json_t *entry, const struct mill_test *test, const struct mill_conditions *flags,
                      const struct mill_idle_calibration *idle, bool with_pi)
{
    size_t basis = mill_is(flags, MILL_KEY_POWER_BASIS, "cycle") ? MILL_OVER_CYCLE : MILL_IN_CUT;
    json_t *measured = mill_put_object(entry, "measured");
    json_t *predicted = mill_put_object(entry, "predicted");
    json_t *reasons = mill_put_object(entry, "unpredicted");
    mill_put_text(
        entry, "group",
        mill_has(&test->conditions, MILL_KEY_GROUP) ? mill_text_of(&test->conditions, MILL_KEY_GROUP) : NULL);
    mill_put_text(entry, "error", test->failed ? test->error.message : NULL);
    mill_put_number(measured, "mrr_mm3_s", mill_number_of(&test->conditions, MILL_KEY_MRR));
    bool is_trusted = mill_test_is_trusted(test);
    mill_put_number(measured, "power_w", is_trusted ? test->power.measured_w[basis] : NAN);
    mill_put_number(measured, "in_cut_power_w", is_trusted ? test->power.measured_w[MILL_IN_CUT] : NAN);
    mill_put_number(measured, "max_force_n", mill_test_is_sound(test) ? test->summary.max_resultant_n : NAN);
    mill_put_number(measured, "ra_um", largest_measured(test, MILL_COMPARED_RA));
    mill_put_number(
        measured, "waviness_um",
        fmax(largest_measured(test, MILL_COMPARED_WAVINESS), largest_measured(test, MILL_COMPARED_SCALLOP)));
    mill_put_number(predicted, "mrr_mm3_s", test->has_cut ? mill_cut_mrr_mm3_s(&test->cut) : NAN);
    mill_put_number(predicted, "power_w", test->power.predicted_w[basis]);
    mill_put_number(predicted, "in_cut_power_w", test->power.predicted_w[MILL_IN_CUT]);
    mill_put_number(predicted, "max_force_n", test->prediction.summary.max_resultant_n);
    mill_put_text(reasons, "mrr_mm3_s", test->has_cut ? "rpm or ap is missing" : test->unpredicted.message);
    mill_put_text(reasons, "power_w", test->power.unpredicted.message);
    mill_put_text(reasons, "max_force_n",
                  test->is_predicted ? "helix is missing" : test->unpredicted.message);
    json_t *shifts = mill_test_put_power_band(mill_put_object(predicted, "bands"), test, idle, basis);
    if (shifts)
        mill_put(predicted, "power_shifts", shifts);
    mill_put_extrapolation(entry, test->calibration, &test->cut);
    if (with_pi)
        predict_surface(test, predicted, reasons);
}

enum mill_status mill_rank_study(const struct mill_study *study, const struct mill_conditions *flags,
                                 bool with_pi, json_t *out, struct mill_notes *notes, struct mill_error *err)
{
    bool has_surfaces = false;
    for (size_t i = 0; i < study->count; i++)
        has_surfaces |= study->tests[i].place_count > 0;

    json_t *entries = json_array();
    for (size_t i = 0; i < study->count; i++) {
        /* Beside real surfaces, the mere feed marks of a calibration slot would win by far. */
        bool is_plain = study->tests[i].cut.operation == MILL_STRAIGHT && study->tests[i].place_count == 0;
        json_t *entry = mill_append_object(entries);
        mill_put_text(entry, "id", mill_test_id(&study->tests[i]));
        put_entry(entry, &study->tests[i], flags, &study->idle, with_pi && !(has_surfaces && is_plain));
    }
    enum mill_status status = mill_indices_put(out, entries, flags, notes, err);
    mill_bands_put_spg(entries, "predicted");
    json_decref(entries);
    return status;
}

static void put_point(json_t *entry, const struct mill_study *study, struct mill_test *test,
                      const struct mill_sweep *sweep, struct mill_notes *notes)
{
    struct mill_text id = { 0 };
    json_t *swept = mill_put_object(entry, "conditions");
    for (size_t i = 0; i < sweep->count; i++) {
        enum mill_key_id key = sweep->keys[i].key;
        double number = mill_number_of(&test->conditions, key);
        mill_text_printf(&id, isnan(number) ? "%s%s=%s" : "%s%s=%s%.10g", i > 0 ? " " : "",
                         mill_keys[key].name, isnan(number) ? mill_text_of(&test->conditions, key) : "",
                         number);
        mill_put(swept, mill_keys[key].name,
                 isnan(number) ? mill_json_text(mill_text_of(&test->conditions, key))
                               : mill_json_number(number));
    }
    mill_put_text(entry, "id", mill_text_string(&id));
    mill_text_free(&id);
    test->is_lenient = true;
    mill_test_reduce(test, "");
    mill_study_assign_calibration(study, test);
    if (study->cutting.count > 0 && !study->is_saved &&
        mill_model_choose(&test->conditions) == MILL_MODEL_OWN)
        mill_note(
            notes, MILL_NOTE_COEFFICIENTS_OVERRIDDEN,
            "the given coefficients are used, not those fitted to the sheet; to use the fit, leave ktc out");
    mill_test_compare(test, "");
    mill_test_compare_power(test, &study->idle);
    mill_notes_add_all(notes, "", &test->notes);
    put_entry(entry, test, &test->conditions, &study->idle, true);
}

enum mill_status mill_rank_sweep(const struct mill_study *study, const struct mill_conditions *flags,
                                 const struct mill_sweep *sweep, json_t *out, struct mill_notes *notes,
                                 struct mill_error *err)
{
    if (mill_sweep_points(sweep) > SWEEP_POINTS_MAX)
        return MILL_FAIL(err, MILL_EUSAGE,
                         "the sweep has over %d points; take larger steps, or map it with 'predict power'",
                         SWEEP_POINTS_MAX);
    struct mill_test *test = malloc(sizeof *test);
    if (!test)
        return MILL_FAIL_MEMORY(err);
    json_t *entries = json_array();
    for (size_t point = 0; point < mill_sweep_points(sweep); point++) {
        struct mill_sheet_row row = { .conditions = *flags };
        mill_sweep_apply(sweep, point, &row.conditions);
        mill_test_start(test, &row);
        put_point(mill_append_object(entries), study, test, sweep, notes);
        mill_test_free(test);
    }
    free(test);
    enum mill_status status = mill_indices_put(out, entries, flags, notes, err);
    mill_bands_put_spg(entries, "predicted");
    json_decref(entries);
    return status;
}

struct mill_table mill_table_of_spg(const json_t *rank)
{
    static const struct mill_column columns[] = { { "id", "Test" },
                                                  { "mrr_mm3_s", "Q" },
                                                  { "power_w", "P" },
                                                  { "mrr_per_power_mm3_j", "Q/P" },
                                                  { "spg", "SPG" },
                                                  { "spg_from", "From" },
                                                  { "measured.spg", "Measured" },
                                                  { "predicted.spg", "Predicted" },
                                                  { "predicted.bands.spg.low", "95 % from" },
                                                  { "predicted.bands.spg.high", "to" },
                                                  { "extrapolated", "Outside" },
                                                  { "spg_missing", "Missing" } };
    return (struct mill_table){ mill_get(rank, "tests"), columns, MILL_COUNT(columns) };
}

struct mill_table mill_table_of_pi(const json_t *rank)
{
    static const struct mill_column columns[] = { { "id", "Test" },
                                                  { "mrr_mm3_s", "Q" },
                                                  { "max_force_n", "Force" },
                                                  { "ra_um", "Ra" },
                                                  { "waviness_um", "Waviness" },
                                                  { "pi", "PI" },
                                                  { "pi_relative", "Relative" },
                                                  { "pi_from", "From" },
                                                  { "measured.pi_relative", "Measured" },
                                                  { "predicted.pi_relative", "Predicted" },
                                                  { "pi_missing", "Missing" } };
    return (struct mill_table){ mill_get(rank, "tests"), columns, MILL_COUNT(columns) };
}

struct mill_table mill_table_of_groups(const json_t *rank)
{
    static const struct mill_column columns[] = {
        { "group", "Group" },         { "repeats", "Repeats" }, { "power_w.mean", "P" },
        { "power_w.deviation", "±" }, { "spg.mean", "SPG" },    { "spg.deviation", "±" },
        { "pi.mean", "PI" },          { "pi.deviation", "±" },  { "pi_relative.mean", "Relative" }
    };
    return (struct mill_table){ mill_get(rank, "groups"), columns, MILL_COUNT(columns) };
}

void mill_rank_describe(json_t *sentences, const json_t *rank, const char *index)
{
    const char *reference =
        *mill_get_text(rank, "reference") ? mill_get_text(rank, "reference") : "the best test";
    bool is_cycle = strcmp(mill_get_text(rank, "power_basis"), "cycle") == 0;
    if (strcmp(index, "spg") == 0)
        mill_append_sentence(
            sentences,
            "SPG, the sustainable productivity gain, is Q/P against %s, on the %s basis: P is the mean %s.",
            reference, mill_get_text(rank, "power_basis"),
            is_cycle ? "over cutting and return motion" : "while the tool cuts");
    else
        mill_append_sentence(sentences,
                             "PI, the performance index, is Q in mm³/min over peak force, Ra and waviness, "
                             "each at its worst place; "
                             "relative PI is against %s. A predicted Ra is the kinematic floor.",
                             reference);
    const json_t *tests = mill_get(rank, "tests");
    size_t allowed = 0;
    for (size_t i = 0; i < json_array_size(tests); i++)
        allowed += json_is_true(mill_get(json_array_get(tests, i), "within_limits"));
    const char *best = mill_get_text(mill_get(mill_get(rank, "best"), index), "id");
    if (*best && allowed < json_array_size(tests))
        mill_append_sentence(sentences, "The best of the %zu within the limits is %s.", allowed, best);
    else if (*best)
        mill_append_sentence(sentences, "The best is %s.", best);
    const json_t *agreement = mill_get(mill_get(rank, "agreement"), index);
    if (json_is_object(agreement))
        mill_append_sentence(
            sentences, "Measured and predicted rank %s: %.0f of %.0f pairs of tests are in the same order.",
            json_is_true(mill_get(agreement, "rank_alike")) ? "alike" : "differently",
            mill_get_number(agreement, "pairs_in_order"), mill_get_number(agreement, "pairs"));
}
