#include "recipes/measure/profile_file.h"

#include <math.h>

#include "formats/json/result.h"

#define ALLOWED_SHARE 0.16
/* One trace settles the 16 % rule only this far under the limit. */
#define CLEAR_SHARE 0.7

static enum mill_status measure(struct mill_profile *profile, const struct mill_conditions *settings,
                                double expected_pitch_um, struct mill_texture *texture, json_t *out,
                                struct mill_notes *notes, struct mill_error *err)
{
    mill_put_text(out, "format", profile->format);
    mill_put_flag(out, "simulated", profile->simulated);
    if (profile->z_um.count == 0) {
        mill_note(notes, MILL_NOTE_NO_PROFILE,
                  "the file holds no profile, so these are the instrument's own results");
        mill_put_number(out, "lambda_s_um", profile->lambda_s_um);
        mill_put_number(out, "lambda_c_mm", profile->lambda_c_mm);
        mill_put_text(out, "lambda_c_from", "the instrument's");
        json_object_set(out, "parameters", profile->printed);
        return MILL_OK;
    }
    MILL_TRY(mill_profile_choose(profile, settings, notes, err));
    MILL_TRY(mill_texture_measure(profile, settings, expected_pitch_um, texture, notes, err));
    mill_texture_put(out, texture, settings);
    mill_put(out, "instrument",
             json_object_size(profile->printed) > 0 ? json_incref(profile->printed) : NULL);
    return MILL_OK;
}

enum mill_status mill_profile_file_measure(const char *path, const struct mill_conditions *settings,
                                           double expected_pitch_um, struct mill_texture *texture,
                                           json_t *out, struct mill_notes *notes, struct mill_error *err)
{
    *texture = (struct mill_texture){ 0 };
    struct mill_profile profile;
    enum mill_status status = mill_profile_read(path, settings, &profile, notes, err);
    if (status == MILL_OK)
        status = measure(&profile, settings, expected_pitch_um, texture, out, notes, err);
    if (status != MILL_OK)
        mill_error_name(err, path);
    mill_profile_free(&profile);
    return status;
}

static bool judge(json_t *traces, const char *name, double limit_um, bool is_max_rule, json_t *out,
                  struct mill_notes *notes)
{
    size_t judged = 0;
    size_t over = 0;
    double largest_um = NAN;
    for (size_t i = 0; i < json_array_size(traces); i++) {
        json_t *trace = json_array_get(traces, i);
        double value_um = mill_get_number(mill_get(trace, "parameters"), name);
        judged += isnan(value_um) ? 0 : 1;
        over += value_um > limit_um;
        largest_um = fmax(largest_um, value_um);
        bool is_over = value_um > limit_um || json_is_true(mill_get(trace, "over_limit"));
        mill_put(trace, "over_limit", isnan(value_um) && !is_over ? NULL : json_boolean(is_over));
    }
    bool passes = judged > 0 && (double)over <= (is_max_rule ? 0 : ALLOWED_SHARE * (double)judged + 0.05);
    mill_put_text(out, "parameter", name);
    mill_put_number(out, "limit_um", limit_um);
    mill_put_text(out, "rule", is_max_rule ? "max" : "16 %");
    mill_put_number(out, "largest_um", largest_um);
    mill_put_count(out, "traces", judged);
    mill_put_count(out, "over", over);
    size_t unjudged = json_array_size(traces) - judged;
    const char *result = passes ? "pass" : "fail";
    mill_put_text(out, "result", judged == 0 || (passes && unjudged > 0) ? "unjudged" : result);
    if (unjudged > 0)
        mill_note(notes, MILL_NOTE_LIMIT_NOT_SETTLED, "%zu trace(s) have no %s, so its limit is not settled",
                  unjudged, name);
    if (!is_max_rule && passes && judged < 3 && largest_um > CLEAR_SHARE * limit_um)
        mill_note(notes, MILL_NOTE_LIMIT_NOT_SETTLED,
                  "%s is over 70 %% of its limit, so the 16 %% rule asks for three traces", name);
    return passes && unjudged == 0;
}

bool mill_limits_judge(json_t *traces, const struct mill_conditions *settings, json_t *out,
                       struct mill_notes *notes)
{
    static const struct {
        enum mill_key_id key;
        const char *name;
    } limits[] = { { MILL_KEY_RA_LIMIT, "Ra" }, { MILL_KEY_RZ_LIMIT, "Rz" } };
    bool is_max_rule = mill_has(settings, MILL_KEY_RULE) ? mill_is(settings, MILL_KEY_RULE, "max")
                                                         : mill_is(settings, MILL_KEY_STANDARD, "21920");
    bool passes = true;
    for (size_t i = 0; i < MILL_COUNT(limits); i++) {
        if (!mill_has(settings, limits[i].key))
            continue;
        json_t *judged = mill_get(out, "limits") ? mill_get(out, "limits") : mill_put_array(out, "limits");
        passes &= judge(traces, limits[i].name, mill_number_of(settings, limits[i].key), is_max_rule,
                        mill_append_object(judged), notes);
    }
    return passes;
}
