#include "recipes/predict/families.h"

#include <math.h>
#include <string.h>

#include "recipes/figures/forces.h"
#include "recipes/predict/rows.h"

enum { PANEL_HEIGHT_PX = 300 };

static bool is_curve(const json_t *result, const char *path)
{
    return strchr(path, '.') && json_is_array(mill_get(result, path));
}

bool mill_names_curves(const json_t *result, const char *quantities)
{
    char path[MILL_LABEL_MAX];
    return mill_next_word(&quantities, path, sizeof path) && is_curve(result, path);
}

/* A curve runs over the time if that is known, and else over the first array beside it. */
static void find_abscissa(const json_t *result, const char *path, char x_path[MILL_LABEL_MAX])
{
    char group[MILL_LABEL_MAX];
    mill_format(group, sizeof group, "%.*s", (int)strcspn(path, "."), path);
    json_t *curves = mill_get(result, group);
    bool is_timed = isfinite(mill_number_in(mill_get(curves, "time_s"), 1));
    mill_format(x_path, MILL_LABEL_MAX, "%s.%s", group,
                is_timed ? "time_s" : json_object_iter_key(json_object_iter(curves)));
}

static void add_family(struct mill_figure *figure, const json_t *members, const char *path)
{
    char x_path[MILL_LABEL_MAX];
    char labels[2][MILL_LABEL_MAX];
    find_abscissa(json_array_get(members, 0), path, x_path);
    mill_label_quantity(strchr(x_path, '.') + 1, labels[0]);
    mill_label_quantity(strchr(path, '.') + 1, labels[1]);
    mill_figure_panel(figure, labels[0], labels[1]);
    mill_figure_command(figure, "set yrange [*<0:1e-9<*]\nset key at screen 0.99, graph 1 right top maxrows "
                                "auto\nset rmargin at screen 0.76");
    for (size_t i = 0; i < json_array_size(members); i++) {
        const json_t *member = json_array_get(members, i);
        mill_figure_series(figure, i < MILL_COLOUR_COUNT ? MILL_LINE : MILL_DASHED_LINE,
                           (enum mill_colour)(i % MILL_COLOUR_COUNT),
                           figure->panel_count == 1 ? mill_get_text(member, "label") : "");
        mill_figure_curve(figure, member, x_path, path);
    }
}

void mill_draw_families(struct mill_figure *figure, const char *name, const json_t *members,
                        const char *quantities)
{
    char paths[MILL_PANELS_MAX][MILL_LABEL_MAX];
    size_t panels = 0;
    while (panels < MILL_PANELS_MAX && mill_next_word(&quantities, paths[panels], MILL_LABEL_MAX))
        panels += is_curve(json_array_get(members, 0), paths[panels]);
    mill_figure_start(figure, name,
                      (struct mill_figure_layout){ MILL_FIGURE_WIDTH_PX, 60 + PANEL_HEIGHT_PX * (int)panels,
                                                   panels, 1, false },
                      "");
    for (size_t panel = 0; panel < panels; panel++)
        add_family(figure, members, paths[panel]);
}
