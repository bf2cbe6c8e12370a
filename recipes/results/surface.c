#include "recipes/results/surface.h"

#include <math.h>

#include "base/text.h"
#include "recipes/results/comparisons.h"

static void put_profile_parameters(json_t *out, char letter, const struct mill_profile_parameters *parameters)
{
    static const char *const suffixes[MILL_SUFFIXES] = { "a",  "q", "sk", "ku",    "dq", "p",  "v", "z",
                                                         "Sm", "c", "t",  "z1max", "pt", "vt", "zx" };
    for (enum mill_suffix suffix = 0; suffix < parameters->count; suffix++) {
        char name[16];
        mill_format(name, sizeof name, "%c%s", letter, suffixes[suffix]);
        mill_put_number(out, name, parameters->of[suffix]);
    }
}

static void put_core(json_t *out, const struct mill_core *core, enum mill_surface_standard standard)
{
    if (!core->exists)
        return;
    mill_put_number(out, "Rk", core->rk_um);
    mill_put_number(out, "Rpk", core->rpk_um);
    mill_put_number(out, "Rvk", core->rvk_um);
    mill_put_number(out, "Mr1", core->mr1_percent);
    mill_put_number(out, "Mr2", core->mr2_percent);
    mill_put_number(out, "A1", core->a1_um2_mm);
    mill_put_number(out, "A2", core->a2_um2_mm);
    if (standard == MILL_ISO_21920) {
        mill_put_number(out, "Rmrk1", core->mr1_percent);
        mill_put_number(out, "Rmrk2", core->mr2_percent);
    }
}

/* The order is that of the columns of a CSV table, so it stays as it was released. */
void mill_texture_parameters_put(json_t *parameters, const struct mill_texture *texture)
{
    put_profile_parameters(parameters, 'P', &texture->primary);
    if (texture->primary.count > 0)
        mill_put_number(parameters, "Pz5", texture->pz5_um);
    put_profile_parameters(parameters, 'W', &texture->waviness);
    if (!texture->was_filtered)
        put_core(parameters, &texture->core, texture->options.standard);
    put_profile_parameters(parameters, 'R', &texture->roughness);
    if (texture->roughness.count > 0)
        mill_put_number(parameters, "Rmr", texture->rmr_percent);
    if (texture->was_filtered)
        put_core(parameters, &texture->core, texture->options.standard);
}

static const char *name_form(const struct mill_texture *texture)
{
    static const char *const by_degree[MILL_FORM_DEGREE_MAX + 1] = { "none",  "line",  "poly2", "poly3",
                                                                     "poly4", "poly5", "poly6" };
    return texture->was_filtered ? "prefiltered" : by_degree[texture->options.form.degree];
}

static void put_texture(json_t *out, const struct mill_texture *texture)
{
    static const char *const filters[] = {
        [MILL_FILTER_GAUSSIAN] = "gaussian", [MILL_FILTER_DOUBLE] = "double", [MILL_FILTER_ROBUST] = "robust"
    };
    mill_put_count(out, "points", texture->count);
    mill_put_count(out, "gaps", texture->gaps);
    mill_put_number(out, "spacing_um", texture->spacing_um);
    mill_put_number(out, "length_mm", (double)texture->count * texture->spacing_um / 1000);
    mill_put_text(out, "standard", texture->options.standard == MILL_ISO_21920 ? "21920" : "4287");
    mill_put_text(out, "form", name_form(texture));
    mill_put_text(out, "filter", texture->was_split ? filters[texture->options.filter] : NULL);
    mill_put_number(out, "lambda_s_um", texture->lambda_s_um);
    mill_put_number(out, "lambda_c_mm", texture->cutoff.lambda_c_mm);
    mill_put_text(out, "lambda_c_from", texture->cutoff.reason);
    mill_put_count(out, "sampling_lengths", texture->evaluation.sections);
    mill_put_number(out, "pitch_mm", texture->wave.is_seen ? texture->wave.pitch_um / 1000 : NAN);
    mill_put_number(out, "mean_wave_um", texture->wave.height_um);
    mill_texture_parameters_put(mill_put_object(out, "parameters"), texture);
}

void mill_trace_put(json_t *out, const struct mill_trace *trace)
{
    if (!trace->format)
        return;
    mill_put_text(out, "format", trace->format);
    mill_put_flag(out, "simulated", trace->simulated);
    if (!trace->is_evaluated)
        return;
    if (trace->texture.count > 0) {
        put_texture(out, &trace->texture);
        mill_put(out, "instrument",
                 json_object_size(trace->printed) > 0 ? json_incref(trace->printed) : NULL);
        return;
    }
    mill_put_number(out, "lambda_s_um", trace->lambda_s_um);
    mill_put_number(out, "lambda_c_mm", trace->lambda_c_mm);
    mill_put_text(out, "lambda_c_from", "the instrument's");
    json_object_set(out, "parameters", trace->printed);
}

void mill_limit_judgement_put(json_t *out, const struct mill_limit_judgement *judgement)
{
    mill_put_text(out, "parameter", judgement->limit.parameter);
    mill_put_number(out, "limit_um", judgement->limit.limit_um);
    mill_put_text(out, "rule", judgement->limit.is_max_rule ? "max" : "16 %");
    mill_put_number(out, "largest_um", judgement->largest_um);
    mill_put_count(out, "traces", judgement->judged);
    mill_put_count(out, "over", judgement->over);
    mill_put_text(out, "result", mill_outcome_name(judgement->outcome));
}
