/* The report's figures of power and of the indices. */
#ifndef MILL_RECIPES_REPORT_CONTENT_POWER_CHARTS_H
#define MILL_RECIPES_REPORT_CONTENT_POWER_CHARTS_H

#include "formats/views/gnuplot.h"
#include "recipes/study/study.h"

#define MILL_CHART_IDLE "idle-power"
#define MILL_CHART_POWERS "power"
#define MILL_CHART_POWER "test-%03zu-power"

/* Those of the indices are called spg and pi. */
MILL_CHECKED enum mill_status mill_power_charts_add(struct mill_figure_set *figure_set,
                                                    const struct mill_study *study, const json_t *results,
                                                    struct mill_error *err);

#endif
