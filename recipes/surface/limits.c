#include "recipes/surface/limits.h"

#include <math.h>

#include "recipes/keys/surface.h"
#include "recipes/results/surface.h"

static void mark_rows(json_t *rows, struct mill_roughness_values values, double ra_limit_um,
                      double rz_limit_um)
{
    for (size_t i = 0; i < values.count; i++) {
        bool is_over = values.ra_um[i] > ra_limit_um || values.rz_um[i] > rz_limit_um;
        bool lacks_value = (!isnan(ra_limit_um) && isnan(values.ra_um[i])) ||
                           (!isnan(rz_limit_um) && isnan(values.rz_um[i]));
        mill_put(json_array_get(rows, i), "over_limit",
                 lacks_value && !is_over ? NULL : json_boolean(is_over));
    }
}

bool mill_limits_judge(struct mill_roughness_values values, const struct mill_conditions *settings,
                       json_t *rows, json_t *out, struct mill_notes *notes)
{
    struct mill_texture_options options = mill_texture_options_of(settings);
    if (isnan(options.ra_limit_um) && isnan(options.rz_limit_um))
        return false;
    mark_rows(rows, values, options.ra_limit_um, options.rz_limit_um);

    bool is_max_rule = mill_uses_max_rule(settings);
    const struct mill_limit limits[] = { { "Ra", options.ra_limit_um, is_max_rule },
                                         { "Rz", options.rz_limit_um, is_max_rule } };
    const double *const values_um[] = { values.ra_um, values.rz_um };
    json_t *judgements = mill_put_array(out, "limits");
    bool passes = true;
    for (size_t i = 0; i < MILL_COUNT(limits); i++) {
        if (isnan(limits[i].limit_um))
            continue;
        struct mill_limit_judgement judgement =
            mill_limit_judge(limits[i], values_um[i], values.count, notes);
        mill_limit_judgement_put(mill_append_object(judgements), &judgement);
        passes &= judgement.outcome == MILL_OUTCOME_PASS;
    }
    return passes;
}
