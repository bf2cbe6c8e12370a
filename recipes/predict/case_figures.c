#include "recipes/predict/case_figures.h"

#include <math.h>

#include "analyze/models/paths/path.h"
#include "recipes/figures/forces.h"
#include "recipes/keys/path.h"

enum { CYCLES_DRAWN = 4, PATH_POINTS = 150, CIRCLE_POINTS = 90, PREVIEW_MOVES_MAX = 40000 };

static bool has_curve(const json_t *result, const char *path)
{
    for (size_t i = 0; i < json_array_size(mill_get(result, path)); i++) {
        if (isfinite(mill_number_in(mill_get(result, path), i)))
            return true;
    }
    return false;
}

/* A panel of one curve, from zero; none if the curve is unknown. */
static void add_panel(struct mill_figure *figure, const json_t *result, const char *x_path,
                      const char *x_label, const char *y_path, const char *y_label)
{
    if (!has_curve(result, y_path))
        return;
    mill_figure_panel(figure, x_label, y_label);
    mill_figure_command(figure, "set autoscale xfix\nset yrange [*<0:0<*]");
    mill_figure_series(figure, MILL_LINE, MILL_BLUE, "");
    mill_figure_curve(figure, result, x_path, y_path);
}

static void add_circle(struct mill_figure *figure, double x_mm, double y_mm, double radius_mm)
{
    for (int i = 0; i <= CIRCLE_POINTS; i++)
        mill_figure_point(figure, x_mm + radius_mm * cos(2 * M_PI * i / CIRCLE_POINTS),
                          y_mm + radius_mm * sin(2 * M_PI * i / CIRCLE_POINTS));
}

static void add_path(struct mill_figure *figure, const struct mill_path *path)
{
    double wall_mm = path->half_width_mm + path->radius_mm;
    double reach_mm = path->half_length_mm + path->radius_mm;
    mill_figure_panel(figure, "x [mm]", "y [mm]");
    mill_figure_command(figure, "set size ratio -1\nset yrange [%g:%g]", -1.08 * wall_mm, 1.08 * wall_mm);
    mill_figure_series(figure, MILL_THIN_LINE, MILL_BLACK, "");
    for (int i = 0; i <= CYCLES_DRAWN * PATH_POINTS; i++) {
        struct mill_place place = mill_path_at(path, path->length_mm * i / PATH_POINTS);
        mill_figure_point(figure, place.x_mm, place.y_mm);
    }
    for (int wall = 0; wall < 2; wall++) {
        double y_mm = (wall == MILL_ENTRY_WALL ? 1 : -1) * path->side * wall_mm;
        mill_figure_series(figure, MILL_LINE, wall == MILL_ENTRY_WALL ? MILL_BLUE : MILL_ORANGE,
                           wall == MILL_ENTRY_WALL ? "entry wall" : "exit wall");
        mill_figure_point(figure, -reach_mm, y_mm);
        mill_figure_point(figure, reach_mm + CYCLES_DRAWN * path->step_mm + path->straight_mm[MILL_EXIT_WALL],
                          y_mm);
    }
    struct mill_place tool = mill_path_at(path, (CYCLES_DRAWN - 0.6) * path->length_mm);
    mill_figure_series(figure, MILL_DASHED_LINE, MILL_GREY, "tool");
    add_circle(figure, tool.x_mm, tool.y_mm, path->radius_mm);
}

enum mill_status mill_draw_trochoid(struct mill_figure *figure, const struct mill_case *one,
                                    const json_t *result, struct mill_error *err)
{
    const struct mill_conditions *conditions = &one->conditions;
    struct mill_path path;
    MILL_TRY(mill_path_of(conditions, &path, err));
    bool is_timed = has_curve(result, "along_path.time_s");
    const char *x_path = is_timed ? "along_path.time_s" : "along_path.length_mm";
    const char *x_label =
        is_timed ? "Time from the start of cutting [s]" : "Path from the start of cutting [mm]";
    mill_figure_start(figure, "trochoid",
                      (struct mill_figure_layout){ MILL_FIGURE_WIDTH_PX, 840, 3, 2, false }, "");
    add_path(figure, &path);
    add_panel(figure, result, "walls.x_mm", "Along the wall [mm]", "walls.entry_um", "Wall's profile [µm]");
    mill_figure_series(figure, MILL_LINE, MILL_ORANGE, "");
    mill_figure_curve(figure, result, "walls.x_mm", "walls.exit_um");
    add_panel(figure, result, x_path, x_label, "along_path.engagement_deg", "Engagement [°]");
    add_panel(figure, result, x_path, x_label, "along_path.chip_mm", "Thickest chip [mm]");
    add_panel(figure, result, "floor.y_mm", "y [mm]", "floor.imprints_per_mm",
              "Imprints on the floor [1/mm]");
    return MILL_OK;
}

enum mill_status mill_draw_scallop(struct mill_figure *figure, const struct mill_case *one,
                                   const json_t *result, struct mill_error *err)
{
    (void)one;
    (void)err;
    mill_figure_start(figure, "scallop",
                      (struct mill_figure_layout){ MILL_FIGURE_WIDTH_PX, 600, 2, 1, false }, "");
    mill_figure_panel(figure, "Across the feed [mm]", "Over the design surface [µm]");
    mill_figure_command(figure, "set autoscale xfix\nset yrange [*<0:0<*]");
    mill_figure_leave_colour_box(figure);
    mill_figure_series(figure, MILL_LINE, MILL_BLUE, "exact");
    mill_figure_curve(figure, result, "profile.across_mm", "profile.height_um");
    mill_figure_series(figure, MILL_DASHED_LINE, MILL_ORANGE, "ellipse approximation");
    mill_figure_curve(figure, result, "profile.across_mm", "profile.ellipse_um");

    mill_figure_panel(figure, "Across the feed [mm]", "Along the feed [mm]");
    mill_figure_map(figure, "Machined surface [µm]", 0, 0);
    const json_t *across_mm = mill_get(result, "profile.across_mm");
    for (size_t i = 0; i < json_array_size(across_mm); i++) {
        for (int end = 0; end < 2; end++)
            mill_figure_map_point(figure, mill_number_in(across_mm, i),
                                  end * mill_get_number(result, "stepover_mm"),
                                  mill_number_in(mill_get(result, "profile.height_um"), i));
        mill_figure_end_row(figure);
    }
    return MILL_OK;
}

enum mill_status mill_draw_orientation(struct mill_figure *figure, const struct mill_case *one,
                                       const json_t *result, struct mill_error *err)
{
    const struct mill_conditions *conditions = &one->conditions;
    static const char x_label[] = "Angle round the corner, from the tool's end [°]";
    (void)conditions;
    (void)err;
    mill_figure_start(figure, "orientation",
                      (struct mill_figure_layout){ MILL_FIGURE_WIDTH_PX, 360, 1, 2, false }, "");
    add_panel(figure, result, "edge.angle_deg", x_label, "edge.friction_distance_mm",
              "Friction distance in a turn [mm]");
    add_panel(figure, result, "edge.angle_deg", x_label, "edge.speed_m_min",
              "Cutting speed, where it cuts [m/min]");
    mill_figure_command(figure, "set xrange [0:90]");
    return MILL_OK;
}

enum mill_status mill_draw_removal(struct mill_figure *figure, const struct mill_case *one,
                                   const json_t *result, struct mill_error *err)
{
    const struct mill_conditions *conditions = &one->conditions;
    (void)err;
    mill_figure_start(figure, "removal",
                      (struct mill_figure_layout){ MILL_FIGURE_WIDTH_PX, 360, 1, 1, false }, "");
    mill_figure_panel(figure, "Across the feed [mm]", "Height [mm]");
    mill_figure_command(figure, "set autoscale xfix\nset yrange [0:%g]",
                        1.1 * mill_number_of(conditions, MILL_KEY_AP));
    mill_figure_series(figure, MILL_LINE, MILL_BLUE, "after the first pass");
    mill_figure_curve(figure, result, "section.across_mm", "section.first_mm");
    mill_figure_series(figure, MILL_DASHED_LINE, MILL_ORANGE, "after the next");
    mill_figure_curve(figure, result, "section.across_mm", "section.next_mm");
    return MILL_OK;
}

/* Of a very long program only the two ends are drawn. */
static void add_moves(struct mill_figure *figure, const struct mill_program *program,
                      enum mill_move_kind kind, bool from_above)
{
    for (size_t i = 1; i < program->count; i++) {
        const struct mill_move *move = &program->moves[i];
        if (move->kind != kind || (i > PREVIEW_MOVES_MAX / 2 && i + PREVIEW_MOVES_MAX / 2 < program->count))
            continue;
        if (move[-1].kind != kind || i == 1 || i + PREVIEW_MOVES_MAX / 2 == program->count) {
            mill_figure_point(figure, NAN, NAN);
            mill_figure_point(figure, move[-1].x_mm, from_above ? move[-1].y_mm : move[-1].z_mm);
        }
        mill_figure_point(figure, move->x_mm, from_above ? move->y_mm : move->z_mm);
    }
}

static void add_box(struct mill_figure *figure, double length_mm, double low_mm, double high_mm)
{
    const double corners[][2] = {
        { 0, low_mm }, { length_mm, low_mm }, { length_mm, high_mm }, { 0, high_mm }, { 0, low_mm }
    };
    for (size_t i = 0; i < MILL_COUNT(corners); i++)
        mill_figure_point(figure, corners[i][0], corners[i][1]);
}

void mill_draw_program(struct mill_figure *figure, const struct mill_program *program,
                       const struct mill_conditions *conditions)
{
    double radius_mm = program->diameter_mm / 2;
    double wall_mm =
        isnan(program->tolerance_mm) ? radius_mm : mill_number_of(conditions, MILL_KEY_SLOT_WIDTH) / 2;
    bool is_raster = program->is_raster;
    double near_mm = is_raster ? 0 : -wall_mm;
    double far_mm = is_raster ? mill_number_of(conditions, MILL_KEY_WIDTH) : wall_mm;
    double margin_mm = is_raster ? radius_mm : 1;
    double depth_mm = mill_number_of(conditions, MILL_KEY_AP);
    mill_figure_start(figure, "toolpath",
                      (struct mill_figure_layout){ MILL_FIGURE_WIDTH_PX, 640, 2, 1, false }, "");
    for (int from_above = 1; from_above >= 0; from_above--) {
        double low_mm = from_above ? near_mm : -depth_mm;
        double high_mm = from_above ? far_mm : program->safe_z_mm;
        mill_figure_panel(figure, "X [mm]", from_above ? "Y [mm]" : "Z [mm]");
        mill_figure_command(figure, "set xrange [%g:%g]\nset yrange [%g:%g]", program->from_x_mm - 1,
                            program->to_x_mm + 1, low_mm - margin_mm, high_mm + margin_mm);
        mill_figure_series(figure, MILL_LINE, MILL_BLACK, from_above ? "stock to cut" : "");
        add_box(figure, mill_number_of(conditions, MILL_KEY_LENGTH), low_mm, from_above ? high_mm : 0);
        mill_figure_series(figure, MILL_THIN_LINE, MILL_BLUE, from_above ? "feed" : "");
        add_moves(figure, program, MILL_FEED, from_above);
        mill_figure_series(figure, MILL_DASHED_LINE, MILL_ORANGE, from_above ? "rapid" : "");
        add_moves(figure, program, MILL_RAPID, from_above);
        if (!from_above)
            continue;
        mill_figure_command(figure, "set size ratio -1");
        mill_figure_series(figure, MILL_DOTS, MILL_BLUE, "");
        for (size_t i = 1; i < program->count && i < PREVIEW_MOVES_MAX; i++) {
            if (program->moves[i].kind == MILL_FEED && program->moves[i - 1].kind == MILL_RAPID)
                mill_figure_point(figure, program->moves[i].x_mm, program->moves[i].y_mm);
        }
        mill_figure_series(figure, MILL_DASHED_LINE, MILL_GREY, "tool");
        add_circle(figure, program->from_x_mm + radius_mm, 0, radius_mm);
        mill_figure_point(figure, NAN, NAN);
        add_circle(figure, program->to_x_mm - radius_mm, 0, radius_mm);
    }
}
