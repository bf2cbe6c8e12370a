/* The keys that say how to rank. */
#ifndef MILL_RECIPES_KEYS_RANKING_H
#define MILL_RECIPES_KEYS_RANKING_H

#include "analyze/compare/ranking.h"
#include "formats/study/conditions.h"

enum mill_power_basis mill_power_basis_of(const struct mill_conditions *conditions);
struct mill_rank_options mill_rank_options_of(const struct mill_conditions *flags);

#endif
