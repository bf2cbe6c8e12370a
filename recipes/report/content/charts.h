/* The figures of a report. Files are named by a test's place in the sheet, never by its id. */
#ifndef MILL_RECIPES_REPORT_CONTENT_CHARTS_H
#define MILL_RECIPES_REPORT_CONTENT_CHARTS_H

#include "formats/views/gnuplot.h"
#include "recipes/study/study.h"

#define MILL_CHART_FEEDS "mean-force-against-feed"
#define MILL_CHART_PARITY "measured-against-predicted"
#define MILL_CHART_TRACE "test-%03zu-trace"
#define MILL_CHART_SPECTRUM "test-%03zu-spectrum"
#define MILL_CHART_CYCLE "test-%03zu-cycle"
#define MILL_CHART_SURFACE "test-%03zu-surface-%zu"
#define MILL_CHART_OVERLAY "test-%03zu-overlay"

MILL_CHECKED enum mill_status mill_charts_add(struct mill_figure_set *figure_set,
                                              const struct mill_study *study, struct mill_error *err);

/* A part of that. */
MILL_CHECKED enum mill_status mill_test_charts_add(struct mill_figure_set *figure_set,
                                                   const struct mill_study *study, struct mill_error *err);

#endif
