#include "recipes/keys/ranking.h"

#include <math.h>

enum mill_power_basis mill_power_basis_of(const struct mill_conditions *conditions)
{
    return mill_is(conditions, MILL_KEY_POWER_BASIS, "cycle") ? MILL_OVER_CYCLE : MILL_IN_CUT;
}

struct mill_rank_options mill_rank_options_of(const struct mill_conditions *flags)
{
    struct mill_rank_options options = { .basis = mill_power_basis_of(flags) };
    if (mill_has(flags, MILL_KEY_REFERENCE))
        options.reference = mill_text_of(flags, MILL_KEY_REFERENCE);
    for (enum mill_ranked quantity = 0; quantity < MILL_RANKED_COUNT; quantity++)
        options.limit[quantity] = NAN;
    options.limit[MILL_RANKED_FORCE] = mill_number_of(flags, MILL_KEY_FORCE_LIMIT);
    options.limit[MILL_RANKED_IN_CUT_POWER] = mill_number_of(flags, MILL_KEY_POWER_LIMIT);
    options.limit[MILL_RANKED_PEAK_POWER] = mill_number_of(flags, MILL_KEY_PEAK_POWER_LIMIT);
    options.limit[MILL_RANKED_WAVINESS] = fmin(mill_number_of(flags, MILL_KEY_WAVINESS_LIMIT),
                                               1000 * mill_number_of(flags, MILL_KEY_SCALLOP_LIMIT));
    return options;
}
