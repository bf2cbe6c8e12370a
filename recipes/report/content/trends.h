/* Which results a report draws against which columns of its sheet. */
#ifndef MILL_RECIPES_REPORT_CONTENT_TRENDS_H
#define MILL_RECIPES_REPORT_CONTENT_TRENDS_H

#include "formats/views/gnuplot.h"
#include "recipes/study/study.h"

/* The columns are those of --against, or else those that vary. The results are those of --quantity, or else
 * the main ones. It lists the figures in `results`, under `trends`. */
MILL_CHECKED enum mill_status mill_trend_charts_add(struct mill_figure_set *figure_set,
                                                    const struct mill_study *study,
                                                    const struct mill_conditions *flags, json_t *results,
                                                    struct mill_error *err);

#endif
