/* Ranks the tests of a study, or the points of a sweep, and lays the result out as tables. */
#ifndef MILL_RECIPES_RANK_RANK_H
#define MILL_RECIPES_RANK_RANK_H

#include "formats/study/sweep.h"
#include "formats/views/table.h"
#include "recipes/study/study.h"

/* The study must be evaluated. Without `with_pi`, no surface is predicted for it. */
MILL_CHECKED enum mill_status mill_rank_study(const struct mill_study *study,
                                              const struct mill_conditions *flags, bool with_pi, json_t *out,
                                              struct mill_notes *notes, struct mill_error *err);

/* `study` lends its calibrations. */
MILL_CHECKED enum mill_status mill_rank_sweep(const struct mill_study *study,
                                              const struct mill_conditions *flags,
                                              const struct mill_sweep *sweep, json_t *out,
                                              struct mill_notes *notes, struct mill_error *err);

/* These borrow the rows of `rank`. */
struct mill_table mill_table_of_spg(const json_t *rank);
struct mill_table mill_table_of_pi(const json_t *rank);
struct mill_table mill_table_of_groups(const json_t *rank);

/* Sentences on the basis, the best, and whether the rankings agree. `index` is spg or pi. */
void mill_rank_describe(json_t *sentences, const json_t *rank, const char *index);

#endif
