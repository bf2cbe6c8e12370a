#include "recipes/rank/figure.h"

#include "recipes/figures/forces.h"
#include "recipes/predict/rows.h"

static const struct index {
    const char *key, *best, *label;
} indices[] = { { "spg", "best.spg", "SPG" }, { "pi_relative", "best.pi", "Relative PI" } };

static void add_tests(struct mill_figure *figure, const json_t *tests, const char *key, bool within_limits)
{
    bool is_started = false;
    for (size_t i = 0; i < json_array_size(tests); i++) {
        const json_t *test = json_array_get(tests, i);
        if (json_is_true(mill_get(test, "within_limits")) != within_limits)
            continue;
        if (!is_started)
            mill_figure_series(figure, within_limits ? MILL_DOTS : MILL_RINGS,
                               within_limits ? MILL_BLUE : MILL_GREY,
                               within_limits || figure->panel_count > 1 ? "" : "outside the limits");
        is_started = true;
        mill_figure_point(figure, mill_get_number(test, "mrr_mm3_s"), mill_get_number(test, key));
    }
}

static void add_index(struct mill_figure *figure, const json_t *rank, const struct index *index)
{
    mill_figure_panel(figure, "Removal rate [mm³/s]", index->label);
    mill_figure_command(figure,
                        "set xrange [0:*]\nset yrange [0:*]\nset offsets 0, graph 0.04, graph 0.12, 0");
    add_tests(figure, mill_get(rank, "tests"), index->key, false);
    add_tests(figure, mill_get(rank, "tests"), index->key, true);
    const json_t *best = mill_get(rank, index->best);
    if (!json_is_object(best))
        return;
    mill_figure_series(figure, MILL_RINGS, MILL_ORANGE, figure->panel_count == 1 ? "the best" : "");
    mill_figure_point(figure, mill_get_number(best, "mrr_mm3_s"), mill_get_number(best, index->key));
    mill_figure_label(figure, mill_get_number(best, "mrr_mm3_s"), mill_get_number(best, index->key),
                      mill_get_text(best, "id"));
}

bool mill_figure_rank(struct mill_figure *figure, const json_t *rank)
{
    size_t rows = 0;
    for (size_t i = 0; i < MILL_COUNT(indices); i++)
        rows += mill_rows_have(mill_get(rank, "tests"), indices[i].key);
    if (rows == 0)
        return false;
    mill_figure_start(
        figure, "rank",
        (struct mill_figure_layout){ MILL_FIGURE_WIDTH_PX, 70 + 300 * (int)rows, rows, 1, false },
        json_is_true(mill_get(rank, "simulated")) ? "Simulated data" : "");
    for (size_t i = 0; i < MILL_COUNT(indices); i++) {
        if (mill_rows_have(mill_get(rank, "tests"), indices[i].key))
            add_index(figure, rank, &indices[i]);
    }
    return true;
}
