/* A ranking as tables and sentences. */
#ifndef MILL_RECIPES_RANK_TABLES_H
#define MILL_RECIPES_RANK_TABLES_H

#include "formats/views/table.h"

/* These borrow the rows of `rank`. */
struct mill_table mill_table_of_spg(const json_t *rank);
struct mill_table mill_table_of_pi(const json_t *rank);
struct mill_table mill_table_of_groups(const json_t *rank);

/* Sentences on the basis, the best, and whether the rankings agree. `index` is spg or pi. */
void mill_rank_describe(json_t *sentences, const json_t *rank, const char *index);

#endif
