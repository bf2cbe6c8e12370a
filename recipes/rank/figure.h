/* The figure of a ranking. */
#ifndef MILL_RECIPES_RANK_FIGURE_H
#define MILL_RECIPES_RANK_FIGURE_H

#include "formats/views/figure.h"

/* Each index of each test against its removal rate, with the winner named. It starts the figure, unless no
 * test has an index. */
bool mill_figure_rank(struct mill_figure *figure, const json_t *rank);

#endif
