/* The main job: a study's results, tables, figures and page, in one folder. */
#ifndef MILL_RECIPES_REPORT_REPORT_H
#define MILL_RECIPES_REPORT_REPORT_H

#include "recipes/study/study.h"

/* Adds the content of results.json for an evaluated study. */
MILL_CHECKED enum mill_status mill_report_results(const struct mill_study *study,
                                                  const struct mill_conditions *flags, json_t *results,
                                                  struct mill_error *err);

/* Without gnuplot it still writes the numbers, and adds a warning to `results`. */
MILL_CHECKED enum mill_status mill_report_write(const struct mill_study *study,
                                                const struct mill_conditions *flags, json_t *results,
                                                const char *folder, struct mill_error *err);

#endif
