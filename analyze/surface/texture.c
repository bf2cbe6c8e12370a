#include "analyze/surface/texture.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/json/result.h"

enum { USUAL_SECTIONS = 5 };

struct chain {
    const struct mill_profile *profile;
    const struct mill_conditions *settings;
    struct mill_texture *texture;
    struct mill_notes *notes;
    bool is_21920;
};

static struct mill_heights heights_of(const struct mill_texture *texture, const double *um, size_t first,
                                      size_t count)
{
    return (struct mill_heights){ um + first, count, texture->spacing_um };
}

static struct mill_heights whole(const struct mill_texture *texture, const double *um)
{
    return heights_of(texture, um, 0, texture->count);
}

static enum mill_status allocate(const struct mill_texture *texture, double **um, struct mill_error *err)
{
    *um = malloc(texture->count * sizeof **um);
    return *um ? MILL_OK : MILL_FAIL_MEMORY(err);
}

static enum mill_status level(const struct chain *chain, struct mill_error *err)
{
    struct mill_texture *texture = chain->texture;
    const char *form = mill_text_of(chain->settings, MILL_KEY_FORM);
    MILL_TRY(allocate(texture, &texture->levelled_um, err));
    memcpy(texture->levelled_um, chain->profile->z_um.values, texture->count * sizeof(double));
    for (size_t i = 0; i < texture->count; i++)
        texture->gaps += isnan(texture->levelled_um[i]) != 0;
    if (texture->gaps + 2 > texture->count)
        return MILL_FAIL(err, MILL_EDATA,
                         "the trace has under two valid points; choose another row, column or stretch");
    if (texture->gaps > 0)
        mill_note(
            chain->notes, MILL_NOTE_GAPS,
            "%zu of %zu points are missing; the filters bridge these gaps, and the parameters leave them out",
            texture->gaps, texture->count);
    if (texture->was_filtered || strcmp(form, "none") == 0)
        return MILL_OK;
    return mill_remove_form(texture->levelled_um, texture->count,
                            strcmp(form, "line") == 0 ? 1 : (size_t)(form[strlen("poly")] - '0'), err);
}

/* What the instrument has done stands, whatever the settings say. */
static double keep_stated(const struct chain *chain, enum mill_key_id key, double stated)
{
    double given = mill_number_of(chain->settings, key);
    if (fabs(given / stated - 1) > 0.01)
        mill_note(chain->notes, MILL_NOTE_KEY_NOT_USED,
                  "the instrument has applied a %s of %g %s, so the given %g is not used",
                  mill_keys[key].name, stated, mill_keys[key].unit, given);
    return isnan(stated) ? given : stated;
}

static enum mill_status choose_cutoffs(const struct chain *chain, struct mill_error *err)
{
    struct mill_texture *texture = chain->texture;
    const struct mill_profile *profile = chain->profile;
    struct mill_cutoff *cutoff = &texture->cutoff;
    *cutoff = (struct mill_cutoff){ mill_number_of(chain->settings, MILL_KEY_LAMBDA_C), "given", false };
    bool is_open = mill_is(chain->settings, MILL_KEY_LAMBDA_C, "auto");
    if (isfinite(profile->lambda_c_mm) && (profile->is_roughness || is_open))
        *cutoff = (struct mill_cutoff){ keep_stated(chain, MILL_KEY_LAMBDA_C, profile->lambda_c_mm),
                                        "the instrument's", false };
    else if (is_open && texture->was_filtered)
        *cutoff =
            (struct mill_cutoff){ (double)texture->count * texture->spacing_um / (1000 * USUAL_SECTIONS),
                                  "the instrument's is not stated, so five sampling lengths are assumed",
                                  true };
    else if (is_open)
        MILL_TRY(mill_cutoff_choose(whole(texture, texture->levelled_um), &texture->wave, chain->settings,
                                    cutoff, err));
    if (cutoff->is_makeshift)
        mill_note(chain->notes, MILL_NOTE_CUTOFF_UNCERTAIN, "the cut-off is uncertain: %s; give lambda_c",
                  cutoff->reason);

    texture->lambda_s_um = mill_number_of(chain->settings, MILL_KEY_LAMBDA_S);
    if (profile->is_primary || texture->was_filtered)
        texture->lambda_s_um = keep_stated(chain, MILL_KEY_LAMBDA_S, profile->lambda_s_um);
    else if (mill_is(chain->settings, MILL_KEY_LAMBDA_S, "auto"))
        texture->lambda_s_um = mill_noise_cutoff_um(cutoff->lambda_c_mm);
    if (texture->lambda_s_um >= 1000 * cutoff->lambda_c_mm)
        return MILL_FAIL(err, MILL_EDATA, "lambda_s (%g µm) is not under lambda_c (%g mm); check their units",
                         texture->lambda_s_um, cutoff->lambda_c_mm);
    return MILL_OK;
}

static enum mill_status find_primary(const struct chain *chain, struct mill_error *err)
{
    struct mill_texture *texture = chain->texture;
    bool is_filtered = isfinite(texture->lambda_s_um) &&
                       !(chain->profile->is_primary && (isfinite(chain->profile->lambda_s_um) ||
                                                        !mill_has(chain->settings, MILL_KEY_LAMBDA_S)));
    MILL_TRY(allocate(texture, &texture->primary_um, err));
    MILL_TRY(mill_gaussian(whole(texture, texture->levelled_um), is_filtered ? texture->lambda_s_um : 0,
                           texture->primary_um, err));
    for (size_t i = 0; i < texture->count && texture->gaps > 0; i++)
        texture->primary_um[i] = isnan(texture->levelled_um[i]) ? NAN : texture->primary_um[i];
    mill_parameters_put(texture->parameters, 'P', whole(texture, texture->primary_um),
                        (struct mill_evaluation){ 0, texture->count, 1 }, chain->is_21920);
    mill_put_number(texture->parameters, "Pz5",
                    mill_mean_range_um(whole(texture, texture->primary_um), USUAL_SECTIONS));
    return MILL_OK;
}

static enum mill_status put_roughness(const struct chain *chain, struct mill_error *err)
{
    struct mill_texture *texture = chain->texture;
    struct mill_evaluation evaluation = texture->evaluation;
    mill_parameters_put(texture->parameters, 'R', whole(texture, texture->roughness_um), evaluation,
                        chain->is_21920);
    double depth_um = mill_has(chain->settings, MILL_KEY_MR_DEPTH)
                          ? mill_number_of(chain->settings, MILL_KEY_MR_DEPTH)
                          : mill_get_number(texture->parameters, "Rz") / 4;
    double percent = NAN;
    MILL_TRY(mill_material_ratio_at(
        heights_of(texture, texture->roughness_um, evaluation.first, evaluation.count),
        mill_number_of(chain->settings, MILL_KEY_MR_REFERENCE), depth_um, &percent, err));
    mill_put_number(texture->parameters, "Rmr", percent);
    return MILL_OK;
}

/* The core is measured from a mean line that deep valleys do not pull down. `line_um` holds the chosen
 * filter's. */
static enum mill_status put_core(const struct chain *chain, double *line_um, struct mill_error *err)
{
    struct mill_texture *texture = chain->texture;
    struct mill_heights primary = whole(texture, texture->primary_um);
    double cutoff_um = 1000 * texture->cutoff.lambda_c_mm;
    bool is_plain = mill_is(chain->settings, MILL_KEY_PROFILE_FILTER, "gaussian");
    if (is_plain)
        MILL_TRY(
            (chain->is_21920 ? mill_robust_gaussian : mill_gaussian_again)(primary, cutoff_um, line_um, err));
    for (size_t i = 0; i < texture->count; i++)
        line_um[i] = primary.um[i] - line_um[i];
    struct mill_heights core =
        heights_of(texture, line_um, texture->evaluation.first, texture->evaluation.count);
    /* Two passes spoil twice as much of each end. */
    size_t dropped = 2 * texture->evaluation.first;
    if (is_plain && !chain->is_21920 && texture->evaluation.sections > 1)
        core = heights_of(texture, line_um, dropped, texture->count - 2 * dropped);
    return mill_core_put(texture->parameters, core, chain->is_21920, &texture->ratio, err);
}

/* The whole trace, in equal parts of about one cut-off. */
static struct mill_evaluation evaluate_whole(const struct mill_texture *texture)
{
    double sections =
        round((double)texture->count * texture->spacing_um / (1000 * texture->cutoff.lambda_c_mm));
    return (struct mill_evaluation){ 0, texture->count,
                                     (size_t)fmin((double)texture->count, fmax(1, sections)) };
}

static bool choose_evaluation(const struct chain *chain)
{
    struct mill_texture *texture = chain->texture;
    double lambda_c_mm = texture->cutoff.lambda_c_mm;
    double points = 1000 * lambda_c_mm / texture->spacing_um;
    size_t sections = mill_sections_in(whole(texture, texture->primary_um), lambda_c_mm);
    if (sections == 0) {
        mill_note(chain->notes, MILL_NOTE_TRACE_TOO_SHORT,
                  "a lambda_c of %g mm needs a trace of twice that, with two points to it, and this is %.4g "
                  "mm in %zu points; so there is no R or W",
                  lambda_c_mm, (double)texture->count * texture->spacing_um / 1000, texture->count);
        return false;
    }
    texture->evaluation =
        (struct mill_evaluation){ (size_t)round(points / 2), sections * (size_t)round(points), sections };
    if (chain->profile->is_primary && lambda_c_mm == chain->profile->lambda_c_mm) {
        texture->evaluation = evaluate_whole(texture);
        mill_note(chain->notes, MILL_NOTE_ALREADY_FILTERED,
                  "the instrument has cut its run-up off, so the mean line is estimated near both ends; its "
                  "roughness file gives its own values");
    } else if (sections < USUAL_SECTIONS) {
        mill_note(chain->notes, MILL_NOTE_TRACE_TOO_SHORT,
                  "only %zu sampling length(s) of %g mm fit between the ends, and the standard takes five",
                  sections, lambda_c_mm);
    }
    return true;
}

static enum mill_status split(const struct chain *chain, struct mill_error *err)
{
    struct mill_texture *texture = chain->texture;
    struct mill_heights primary = whole(texture, texture->primary_um);
    double cutoff_um = 1000 * texture->cutoff.lambda_c_mm;
    if (!choose_evaluation(chain))
        return MILL_OK;
    MILL_TRY(allocate(texture, &texture->waviness_um, err));
    MILL_TRY(allocate(texture, &texture->roughness_um, err));
    MILL_TRY((mill_is(chain->settings, MILL_KEY_PROFILE_FILTER, "robust")
                  ? mill_robust_gaussian
                  : mill_gaussian)(primary, cutoff_um, texture->waviness_um, err));
    if (mill_is(chain->settings, MILL_KEY_PROFILE_FILTER, "double"))
        MILL_TRY(mill_gaussian_again(primary, cutoff_um, texture->waviness_um, err));
    /* The mean line bridges a gap, but nothing was measured there. */
    for (size_t i = 0; i < texture->count; i++)
        texture->roughness_um[i] = isnan(primary.um[i]) ? NAN : texture->waviness_um[i];
    mill_parameters_put(texture->parameters, 'W', whole(texture, texture->roughness_um),
                        (struct mill_evaluation){ texture->evaluation.first, texture->evaluation.count, 1 },
                        chain->is_21920);

    MILL_TRY(put_core(chain, texture->roughness_um, err));
    for (size_t i = 0; i < texture->count; i++)
        texture->roughness_um[i] = primary.um[i] - texture->waviness_um[i];
    return put_roughness(chain, err);
}

static enum mill_status take_as_roughness(const struct chain *chain, struct mill_error *err)
{
    struct mill_texture *texture = chain->texture;
    texture->evaluation = evaluate_whole(texture);
    if (mill_has(chain->settings, MILL_KEY_PROFILE_FILTER) ||
        (mill_has(chain->settings, MILL_KEY_FORM) && !mill_is(chain->settings, MILL_KEY_FORM, "prefiltered")))
        mill_note(chain->notes, MILL_NOTE_ALREADY_FILTERED,
                  "the trace is filtered already, so it is not levelled or filtered again");
    MILL_TRY(allocate(texture, &texture->roughness_um, err));
    memcpy(texture->roughness_um, texture->levelled_um, texture->count * sizeof(double));
    MILL_TRY(put_roughness(chain, err));
    return mill_core_put(texture->parameters, whole(texture, texture->roughness_um), chain->is_21920,
                         &texture->ratio, err);
}

void mill_warn_of_split(double pitch_um, double lambda_c_mm, struct mill_notes *notes)
{
    double share = pow(0.5, pow(1000 * lambda_c_mm / pitch_um, 2));
    if (share > 0.1 && share < 0.9)
        mill_note(notes, MILL_NOTE_CUTOFF_NEAR_PITCH,
                  "the cut-off (%g mm) is near the pitch (%.3g mm), so about %.0f %% of the waves' height is "
                  "in W and the rest in R; go by the mean wave, or raise lambda_c",
                  lambda_c_mm, pitch_um / 1000, 100 * share);
}

enum mill_status mill_texture_measure(const struct mill_profile *profile,
                                      const struct mill_conditions *settings, double expected_pitch_um,
                                      struct mill_texture *texture, struct mill_notes *notes,
                                      struct mill_error *err)
{
    *texture = (struct mill_texture){ .count = profile->z_um.count,
                                      .first_x_um = profile->first_x_um,
                                      .spacing_um = profile->spacing_um,
                                      .was_filtered = profile->is_roughness ||
                                                      mill_is(settings, MILL_KEY_FORM, "prefiltered"),
                                      .parameters = json_object() };
    struct chain chain = { profile, settings, texture, notes, mill_is(settings, MILL_KEY_STANDARD, "21920") };
    MILL_TRY(level(&chain, err));
    MILL_TRY(mill_wave_find(whole(texture, texture->levelled_um), expected_pitch_um, &texture->wave, err));
    MILL_TRY(choose_cutoffs(&chain, err));
    mill_warn_of_split(texture->wave.pitch_um, texture->cutoff.lambda_c_mm, notes);
    if (texture->was_filtered)
        return take_as_roughness(&chain, err);
    MILL_TRY(find_primary(&chain, err));
    return isnan(texture->cutoff.lambda_c_mm) ? MILL_OK : split(&chain, err);
}

static void set_length(struct mill_conditions *settings, enum mill_key_id key, double length)
{
    mill_conditions_set_number(settings, key, length);
    if (isnan(length))
        mill_format(settings->value[key].word, MILL_WORD_MAX, "none");
}

struct mill_conditions mill_texture_settings(const struct mill_texture *texture,
                                             const struct mill_conditions *settings)
{
    struct mill_conditions same = *settings;
    set_length(&same, MILL_KEY_LAMBDA_C, texture->cutoff.lambda_c_mm);
    set_length(&same, MILL_KEY_LAMBDA_S, texture->lambda_s_um);
    return same;
}

void mill_texture_put(json_t *object, const struct mill_texture *texture,
                      const struct mill_conditions *settings)
{
    mill_put_count(object, "points", texture->count);
    mill_put_count(object, "gaps", texture->gaps);
    mill_put_number(object, "spacing_um", texture->spacing_um);
    mill_put_number(object, "length_mm", (double)texture->count * texture->spacing_um / 1000);
    mill_put_text(object, "standard", mill_text_of(settings, MILL_KEY_STANDARD));
    mill_put_text(object, "form",
                  texture->was_filtered ? "prefiltered" : mill_text_of(settings, MILL_KEY_FORM));
    mill_put_text(object, "filter",
                  texture->waviness_um ? mill_text_of(settings, MILL_KEY_PROFILE_FILTER) : NULL);
    mill_put_number(object, "lambda_s_um", texture->lambda_s_um);
    mill_put_number(object, "lambda_c_mm", texture->cutoff.lambda_c_mm);
    mill_put_text(object, "lambda_c_from", texture->cutoff.reason);
    mill_put_count(object, "sampling_lengths", texture->evaluation.sections);
    mill_put_number(object, "pitch_mm", texture->wave.is_seen ? texture->wave.pitch_um / 1000 : NAN);
    mill_put_number(object, "mean_wave_um", texture->wave.height_um);
    json_object_set(object, "parameters", texture->parameters);
}

void mill_texture_free(struct mill_texture *texture)
{
    free(texture->levelled_um);
    free(texture->primary_um);
    free(texture->waviness_um);
    free(texture->roughness_um);
    json_decref(texture->parameters);
    *texture = (struct mill_texture){ 0 };
}
