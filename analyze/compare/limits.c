#include "analyze/compare/limits.h"

#include <math.h>

#define ALLOWED_SHARE 0.16
/* One trace settles the 16 % rule only this far under the limit. */
#define CLEAR_SHARE 0.7

struct mill_limit_judgement mill_limit_judge(struct mill_limit limit, const double *values_um, size_t count,
                                             struct mill_notes *notes)
{
    struct mill_limit_judgement judgement = { .limit = limit, .largest_um = NAN };
    for (size_t i = 0; i < count; i++) {
        judgement.judged += isnan(values_um[i]) ? 0 : 1;
        judgement.over += values_um[i] > limit.limit_um;
        judgement.largest_um = fmax(judgement.largest_um, values_um[i]);
    }
    double allowed = limit.is_max_rule ? 0 : ALLOWED_SHARE * (double)judgement.judged + 0.05;
    bool has_too_many = (double)judgement.over > allowed;
    size_t unjudged = count - judgement.judged;
    if (has_too_many)
        judgement.outcome = MILL_OUTCOME_FAIL;
    else if (judgement.judged > 0 && unjudged == 0)
        judgement.outcome = MILL_OUTCOME_PASS;

    if (unjudged > 0)
        mill_note(notes, MILL_NOTE_LIMIT_NOT_SETTLED, "%zu trace(s) have no %s, so its limit is not settled",
                  unjudged, limit.parameter);
    bool is_near_limit = judgement.largest_um > CLEAR_SHARE * limit.limit_um;
    if (!limit.is_max_rule && !has_too_many && judgement.judged < 3 && is_near_limit)
        mill_note(notes, MILL_NOTE_LIMIT_NOT_SETTLED,
                  "%s is over 70 %% of its limit, so the 16 %% rule asks for three traces", limit.parameter);
    return judgement;
}
