/* The figures of each test. */
#include "recipes/report/content/charts.h"

#include <math.h>
#include <stdlib.h>

#include "base/parallel.h"
#include "recipes/figures/forces.h"
#include "recipes/figures/surface.h"

static enum mill_status add_test_charts(struct mill_figure_set *figure_set, const struct mill_test *test,
                                        size_t number, struct mill_error *err)
{
    struct mill_figure figure;
    char name[sizeof figure.name];
    char title[256];
    mill_format(title, sizeof title, "%.200s%s", mill_test_id(test),
                test->forces.simulated ? " (simulated)" : "");
    if (test->forces.trace.bin_count > 0) {
        mill_format(name, sizeof name, MILL_CHART_TRACE, number);
        mill_figure_trace(&figure, name, title, &test->forces, false);
        MILL_TRY(mill_figure_set_add(figure_set, &figure, err));
    }
    if (test->measured && test->measured->health.spectrum.top_hz > 0) {
        mill_format(name, sizeof name, MILL_CHART_SPECTRUM, number);
        mill_figure_spectrum(&figure, name, title, test->measured);
        MILL_TRY(mill_figure_set_add(figure_set, &figure, err));
    }
    for (size_t i = 0; i < test->place_count; i++) {
        const struct mill_surface_place *place = &test->places[i];
        char place_title[sizeof title];
        mill_format(name, sizeof name, MILL_CHART_SURFACE, number, i + 1);
        mill_format(place_title, sizeof place_title, "%.150s %s%s", mill_test_id(test), place->name,
                    place->trace.simulated ? " (simulated)" : "");
        if (mill_figure_place(&figure, name, place_title, place->trace_curves, place->wave_curves))
            MILL_TRY(mill_figure_set_add(figure_set, &figure, err));
    }
    if (!test->is_predicted || isnan(test->prediction.summary.max_resultant_n))
        return MILL_OK;
    if (test->prediction.cycle.count > 0 && isfinite(test->cut.rpm)) {
        mill_format(name, sizeof name, MILL_CHART_CYCLE, number);
        mill_figure_cycle(&figure, name, title, test->measured ? &test->measured->cycle : NULL,
                          &test->prediction);
        MILL_TRY(mill_figure_set_add(figure_set, &figure, err));
    }
    mill_format(name, sizeof name, MILL_CHART_OVERLAY, number);
    mill_figure_revolution(&figure, name, title, test->has_overlay ? &test->overlay.measured : NULL,
                           &test->prediction.revolution);
    return mill_figure_set_add(figure_set, &figure, err);
}

struct charting {
    const struct mill_figure_set *figure_set;
    const struct mill_study *study;
    json_t **names; /* of each test's figures */
};

static enum mill_status chart_test(void *context, size_t index, struct mill_error *err)
{
    const struct charting *charting = context;
    struct mill_figure_set own = *charting->figure_set;
    own.names = NULL;
    enum mill_status status = add_test_charts(&own, &charting->study->tests[index], index + 1, err);
    charting->names[index] = own.names;
    return status;
}

enum mill_status mill_test_charts_add(struct mill_figure_set *figure_set, const struct mill_study *study,
                                      struct mill_error *err)
{
    json_t **names = calloc(study->count + 1, sizeof(json_t *));
    if (!names)
        return MILL_FAIL_MEMORY(err);
    struct charting charting = { figure_set, study, names };
    enum mill_status status =
        mill_parallel_try("Laying out the figures", study->count, chart_test, &charting, err);
    for (size_t i = 0; i < study->count; i++)
        mill_figure_set_take(figure_set, names[i]);
    free(names);
    return status;
}
