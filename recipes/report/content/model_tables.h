/* What the models beside the force model say of a study's tests, as their papers tabulate and draw it. */
#ifndef MILL_RECIPES_REPORT_CONTENT_MODEL_TABLES_H
#define MILL_RECIPES_REPORT_CONTENT_MODEL_TABLES_H

#include "formats/views/gnuplot.h"
#include "recipes/predict/models.h"
#include "recipes/study/study.h"

#define MILL_CHART_MODEL "model-%s"
#define MILL_CHART_MAPS "map"
#define MILL_CHART_PATHS "paths"

struct mill_model_table {
    const char *name, *title;
    const struct mill_model *model;
    bool (*applies)(const struct mill_conditions *conditions);
    const char *shown; /* NULL for the model's own */
};

extern const struct mill_model_table mill_model_tables[]; /* they end with one of NULLs */

/* Adds the rows of each model that applies to some test. */
void mill_model_tables_put(json_t *models, const struct mill_study *study);

MILL_CHECKED enum mill_status mill_model_charts_add(struct mill_figure_set *figure_set,
                                                    const struct mill_study *study,
                                                    const struct mill_conditions *flags,
                                                    const json_t *results, struct mill_error *err);

#endif
