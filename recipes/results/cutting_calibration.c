#include "recipes/results/cutting_calibration.h"

#include "base/version.h"
#include "formats/study/calibration_file.h"
#include "recipes/results/choice.h"
#include "recipes/results/cutting_fit.h"

static void put_power_fit(json_t *out, const struct mill_material_entry *entry)
{
    const struct mill_power_fit *fit = &entry->power_fit;
    mill_put_text(out, "from", "power");
    mill_put_flag(out, "unphysical", fit->calibration.is_unphysical);
    mill_put_count(out, "test_count", entry->power_test_count);
    json_t *coefficients = mill_put_object(out, "coefficients");
    for (size_t k = 0; k < MILL_COEFFICIENTS; k++)
        mill_estimate_put(coefficients, k, fit->calibration.model.k[k],
                          k == MILL_KTE ? fit->kte_half_width : fit->ktc_half_width);
    mill_put_number(out, "rms_residual_w", fit->rms_residual_w);
    mill_put_count(out, "degrees_of_freedom", fit->degrees_of_freedom);
    json_t *residuals = mill_put_array(out, "power_residuals");
    for (size_t i = 0; i < entry->power_test_count; i++) {
        json_t *row = mill_append_object(residuals);
        mill_put_text(row, "id", entry->power_tests[i].id);
        mill_put_number(row, "net_w", entry->power_tests[i].net_w);
        mill_put_number(row, "residual_w", mill_power_residual_w(fit, &entry->power_tests[i]));
    }
}

static void put_source(json_t *out, const struct mill_fit_source *source)
{
    mill_put_text(out, "id", source->id);
    mill_put_text(out, "sha256", *source->sha256 ? source->sha256 : NULL);
    if (!*source->sha256)
        return;
    mill_put_text(out, "axes", source->axes);
    mill_put_number(out, "start_s", source->steady.start_s);
    mill_put_number(out, "end_s", source->steady.end_s);
}

static void put_material(json_t *out, const struct mill_material_entry *entry)
{
    const char *error = entry->has_failed ? entry->error.message : NULL;
    mill_put_text(out, "material", *entry->name ? entry->name : NULL);
    if (entry->origin == MILL_MATERIAL_FROM_POWER) {
        if (!entry->has_failed)
            put_power_fit(out, entry);
        mill_put_notes(out, &entry->notes);
        mill_put_text(out, "error", error);
        return;
    }
    if (!entry->has_failed)
        mill_cutting_fit_put(out, &entry->force_fit);
    mill_put_text(out, "error", error);
    mill_auto_choice_put(out, &entry->choice);
    json_t *sources = mill_put_array(out, "sources");
    for (size_t i = 0; i < entry->source_count; i++)
        put_source(mill_append_object(sources), &entry->sources[i]);
    mill_put_notes(out, &entry->notes);
}

json_t *mill_cutting_calibration_encode(const struct mill_cutting_calibration *cutting)
{
    if (cutting->saved || cutting->count == 0)
        return json_incref(cutting->saved);
    json_t *result = json_object();
    mill_put_count(result, "format_version", MILL_CALIBRATION_VERSION);
    mill_put_text(result, "program", "millscope " MILL_VERSION);
    mill_put_flag(result, "simulated", cutting->is_simulated);

    /* The usual single material is also at the top. With several, no one of them may pass for the whole. */
    static const char *const headlines[] = { "coefficients", "runout_mm", "runout_angle_deg" };
    for (size_t i = 0; i < MILL_COUNT(headlines); i++)
        mill_put(result, headlines[i], NULL);
    mill_put_notes(result, &(struct mill_notes){ 0 });
    if (cutting->count == 1)
        put_material(result, cutting->entry);
    json_t *materials = mill_put_array(result, "materials");
    for (size_t i = 0; i < cutting->count; i++)
        put_material(mill_append_object(materials), &cutting->entry[i]);
    return result;
}
