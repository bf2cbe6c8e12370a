#include "analyze/compare/ranking.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "formats/json/result.h"

enum { INPUTS_MAX = 4, SIDES = 3 };

/* An index is the removal rate, times a factor, over the product of its other inputs. */
static const struct index {
    const char *name, *absolute, *relative;
    double factor;
    const char *inputs[INPUTS_MAX + 1];
} indices[] = {
    { "spg", "mrr_per_power_mm3_j", "spg", 1, { "mrr_mm3_s", "power_w" } },
    { "pi", "pi", "pi_relative", 60, { "mrr_mm3_s", "max_force_n", "ra_um", "waviness_um" } },
};

static const char *const quantities[] = { "mrr_mm3_s",   "power_w", "in_cut_power_w",
                                          "max_force_n", "ra_um",   "waviness_um" };

/* The entry itself holds the measured values where there are some, and else the predicted. */
static json_t *side_of(const json_t *entry, size_t side)
{
    return side == 0 ? (json_t *)entry : mill_get(entry, side == 1 ? "measured" : "predicted");
}

static void put_named(json_t *object, const char *name, const char *ending, json_t *value)
{
    char key[48];
    mill_format(key, sizeof key, "%s%s", name, ending);
    mill_put(object, key, value);
}

static void explain(json_t *entry, const struct index *index)
{
    struct mill_text predicted = { 0 };
    struct mill_text missing = { 0 };
    bool any_measured = false;
    for (const char *const *input = index->inputs; *input; input++) {
        const char *name = *input;
        int length = (int)(strcmp(name, "max_force_n") == 0 ? strlen("max_force") : strcspn(name, "_"));
        bool is_measured = isfinite(mill_get_number(side_of(entry, 1), name));
        const char *reason = mill_get_text(mill_get(entry, "unpredicted"), name);
        any_measured |= is_measured && input > index->inputs;
        if (isnan(mill_get_number(entry, name)))
            mill_text_printf(&missing, "%sno %.*s", missing.length > 0 ? ", " : "", length, name);
        if (isnan(mill_get_number(entry, name)) && *reason && !strchr(mill_text_string(&missing), '('))
            mill_text_printf(&missing, " (not measured, and %.*s)", (int)strcspn(reason, ";"), reason);
        if (!is_measured && input > index->inputs)
            mill_text_printf(&predicted, "%s%.*s", predicted.length > 0 ? ", " : "measured, but predicted ",
                             length, name);
    }
    const char *source = predicted.length > 0 ? mill_text_string(&predicted) : "measured";
    put_named(entry, index->name, "_from",
              missing.length > 0 ? NULL : mill_json_text(any_measured ? source : "predicted"));
    put_named(entry, index->name, "_missing",
              missing.length > 0 ? mill_json_text(mill_text_string(&missing)) : NULL);
    mill_text_free(&predicted);
    mill_text_free(&missing);
}

static void put_absolute(json_t *entry)
{
    for (size_t i = 0; i < MILL_COUNT(quantities); i++) {
        double measured = mill_get_number(side_of(entry, 1), quantities[i]);
        mill_put_number(entry, quantities[i],
                        isnan(measured) ? mill_get_number(side_of(entry, 2), quantities[i]) : measured);
    }
    for (const struct index *index = indices; index < indices + MILL_COUNT(indices); index++) {
        for (size_t side = 0; side < SIDES; side++) {
            /* A removal rate follows from the program, so it need not be measured. */
            double value =
                index->factor * mill_get_number(side == 2 ? side_of(entry, 2) : entry, "mrr_mm3_s");
            for (const char *const *input = index->inputs + 1; *input; input++)
                value /= mill_get_number(side_of(entry, side), *input);
            mill_put_number(side_of(entry, side), index->absolute, value);
        }
        explain(entry, index);
    }
    json_object_del(entry, "unpredicted");
}

static bool is_named(const json_t *entry, const char *name)
{
    return strcmp(mill_get_text(entry, "id"), name) == 0 || strcmp(mill_get_text(entry, "group"), name) == 0;
}

/* The best, or the mean of those that `reference` names. */
static void put_relative(json_t *entries, const struct index *index, size_t side, const char *reference)
{
    double best = NAN;
    double sum = 0;
    double count = 0;
    for (size_t i = 0; i < json_array_size(entries); i++) {
        double value = mill_get_number(side_of(json_array_get(entries, i), side), index->absolute);
        bool counts = reference && isfinite(value) && is_named(json_array_get(entries, i), reference);
        best = fmax(best, value);
        sum += counts ? value : 0;
        count += counts;
    }
    for (size_t i = 0; i < json_array_size(entries); i++) {
        json_t *values = side_of(json_array_get(entries, i), side);
        mill_put_number(values, index->relative,
                        mill_get_number(values, index->absolute) / (reference ? sum / count : best));
    }
}

static void put_spread(json_t *group, const json_t *members, const char *key)
{
    double count = 0;
    double mean = 0;
    double squares = 0;
    for (size_t i = 0; i < json_array_size(members); i++) {
        double value = mill_get_number(json_array_get(members, i), key);
        if (isnan(value))
            continue;
        double step = value - mean;
        mean += step / ++count;
        squares += step * (value - mean);
    }
    json_t *spread = mill_put_object(group, key);
    mill_put_number(spread, "mean", count > 0 ? mean : NAN);
    mill_put_number(spread, "deviation", count > 1 ? sqrt(squares / (count - 1)) : NAN);
}

static void put_groups(json_t *groups, const json_t *entries)
{
    static const char *const keys[] = { "mrr_mm3_s", "power_w", "spg", "pi", "pi_relative" };
    json_t *by_name = json_object();
    for (size_t i = 0; i < json_array_size(entries); i++) {
        const char *name = mill_get_text(json_array_get(entries, i), "group");
        if (*name)
            json_array_append(json_object_get(by_name, name) ? json_object_get(by_name, name)
                                                             : mill_put_array(by_name, name),
                              json_array_get(entries, i));
    }
    for (void *at = json_object_iter(by_name); at; at = json_object_iter_next(by_name, at)) {
        json_t *group = mill_append_object(groups);
        mill_put_text(group, "group", json_object_iter_key(at));
        mill_put_count(group, "repeats", json_array_size(json_object_iter_value(at)));
        for (size_t i = 0; i < MILL_COUNT(keys); i++)
            put_spread(group, json_object_iter_value(at), keys[i]);
    }
    json_decref(by_name);
}

/* By pairs of tests. Those that the model cannot tell apart, such as repeats, do not count. */
static json_t *compare_rankings(const json_t *entries, const struct index *index)
{
    size_t pairs = 0;
    size_t alike = 0;
    for (size_t i = 0; i < json_array_size(entries); i++) {
        const json_t *first = json_array_get(entries, i);
        double measured = mill_get_number(side_of(first, 1), index->absolute);
        double predicted = mill_get_number(side_of(first, 2), index->absolute);
        for (size_t j = 0; j < i && isfinite(measured * predicted); j++) {
            double measured_step =
                measured - mill_get_number(side_of(json_array_get(entries, j), 1), index->absolute);
            double predicted_step =
                predicted - mill_get_number(side_of(json_array_get(entries, j), 2), index->absolute);
            if (isnan(measured_step) || !(fabs(predicted_step) > 1e-3 * predicted))
                continue;
            pairs++;
            alike += measured_step * predicted_step > 0;
        }
    }
    return pairs > 0 ? json_pack("{s:b,s:I,s:I}", "rank_alike", alike == pairs, "pairs", (json_int_t)pairs,
                                 "pairs_in_order", (json_int_t)alike)
                     : NULL;
}

static bool is_within_limits(const json_t *entry, const struct mill_conditions *flags)
{
    static const struct {
        enum mill_key_id key;
        const char *name;
    } limits[] = { { MILL_KEY_FORCE_LIMIT, "max_force_n" },
                   { MILL_KEY_POWER_LIMIT, "in_cut_power_w" },
                   { MILL_KEY_WAVINESS_LIMIT, "waviness_um" } };
    bool is_within = true;
    for (size_t i = 0; i < MILL_COUNT(limits); i++)
        is_within &= !mill_has(flags, limits[i].key) ||
                     mill_get_number(entry, limits[i].name) <= mill_number_of(flags, limits[i].key);
    return is_within;
}

static void put_best(json_t *best, json_t *entries, const struct mill_conditions *flags,
                     struct mill_notes *notes)
{
    static const char *const keys[][2] = { { "spg", "mrr_per_power_mm3_j" },
                                           { "pi", "pi" },
                                           { "mrr", "mrr_mm3_s" } };
    size_t allowed = 0;
    for (size_t k = 0; k < MILL_COUNT(keys); k++)
        mill_put(best, keys[k][0], NULL);
    for (size_t i = 0; i < json_array_size(entries); i++) {
        json_t *entry = json_array_get(entries, i);
        bool is_within = is_within_limits(entry, flags);
        mill_put_flag(entry, "within_limits", is_within);
        allowed += is_within;
        for (size_t k = 0; k < MILL_COUNT(keys) && is_within; k++) {
            if (mill_get_number(entry, keys[k][1]) >
                fmax(0, mill_get_number(mill_get(best, keys[k][0]), keys[k][1])))
                json_object_set(best, keys[k][0], entry);
        }
    }
    if (allowed == 0 && json_array_size(entries) > 0)
        mill_note(notes, MILL_NOTE_NONE_WITHIN_LIMITS,
                  "no test is known to be within the limits; widen them, and check that each limited value "
                  "is measured or predicted");
}

enum mill_status mill_indices_put(json_t *out, json_t *entries, const struct mill_conditions *flags,
                                  struct mill_notes *notes, struct mill_error *err)
{
    const char *reference =
        mill_has(flags, MILL_KEY_REFERENCE) ? mill_text_of(flags, MILL_KEY_REFERENCE) : NULL;
    bool is_found = !reference;
    size_t measured_ra = 0;
    size_t kinematic_ra = 0;
    for (size_t i = 0; i < json_array_size(entries); i++) {
        json_t *entry = json_array_get(entries, i);
        put_absolute(entry);
        is_found |= reference && is_named(entry, reference);
        *(isnan(mill_get_number(entry, "measured.ra_um")) ? &kinematic_ra : &measured_ra) +=
            isnan(mill_get_number(entry, "pi")) ? 0 : 1;
    }
    if (!is_found)
        return MILL_FAIL(err, MILL_EDATA,
                         "there is no test or group '%s'; give --reference an id of the sheet", reference);
    if (measured_ra > 0 && kinematic_ra > 0)
        mill_note(notes, MILL_NOTE_KINEMATIC_RA_USED,
                  "%zu test(s) have no measured Ra, and the kinematic one flatters their PI; compare the "
                  "measured column",
                  kinematic_ra);
    mill_put_text(out, "power_basis", mill_text_of(flags, MILL_KEY_POWER_BASIS));
    mill_put_text(out, "reference", reference);
    json_object_set(out, "tests", entries);
    json_t *agreement = mill_put_object(out, "agreement");
    for (const struct index *index = indices; index < indices + MILL_COUNT(indices); index++) {
        for (size_t side = 0; side < SIDES; side++)
            put_relative(entries, index, side, reference);
        mill_put(agreement, index->name, compare_rankings(entries, index));
    }
    put_groups(mill_put_array(out, "groups"), entries);
    put_best(mill_put_object(out, "best"), entries, flags, notes);
    return MILL_OK;
}
