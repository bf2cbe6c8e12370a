#include <math.h>

#include "recipes/figures.h"
#include "recipes/power/power_file.h"

enum { POINTS_MAX = 1200, SHADES_MAX = 200, CURVE_STEPS = 60 };

static void add_level(struct mill_figure *figure, const struct mill_power *power, double level_w,
                      enum mill_colour colour, const char *label)
{
    if (isnan(level_w))
        return;
    mill_figure_series(figure, MILL_DASHED_LINE, colour, label);
    mill_figure_point(figure, mill_power_time_s(power, 0), level_w);
    mill_figure_point(figure, mill_power_time_s(power, power->log.count), level_w);
}

void mill_figure_power(struct mill_figure *figure, const char *name, const char *title,
                       const struct mill_power *power, double predicted_w)
{
    const struct mill_power_log *log = &power->log;
    mill_figure_start(figure, name, (struct mill_figure_layout){ MILL_FIGURE_WIDTH_PX, 320, 1, 1, false },
                      title);
    mill_figure_panel(figure, log->is_timed ? "Time [s]" : "Row", "Power [W]");
    mill_figure_command(figure,
                        "set autoscale xfix\nset yrange [*<0:1e-9<*]\nset offsets 0, 0, graph 0.03, 0");
    for (size_t i = 0; i < power->cut_count && i < SHADES_MAX; i++)
        mill_figure_shade(figure, mill_power_time_s(power, power->cuts[i].first),
                          mill_power_time_s(power, power->cuts[i].end), MILL_SHADE_WINDOW);
    mill_figure_series(figure, MILL_THIN_LINE, MILL_BLUE, "measured");
    size_t stride = (log->count + POINTS_MAX - 1) / POINTS_MAX;
    for (size_t bin = 0; bin < log->count; bin += stride)
        mill_figure_point(
            figure, mill_power_time_s(power, bin) + (double)stride * log->bin_s / 2,
            mill_bins_mean(log->watts, bin, bin + stride < log->count ? bin + stride : log->count));
    add_level(figure, power, power->idle_w, MILL_BLACK, "idle");
    add_level(figure, power, predicted_w, MILL_ORANGE, "predicted in the cut");
}

void mill_figure_idle(struct mill_figure *figure, const char *name, const json_t *idle)
{
    const json_t *points = mill_get(idle, "residuals");
    const json_t *polynomial = mill_get(idle, "polynomial_w");
    double lowest_rpm = mill_number_in(mill_get(idle, "rpm_range"), 0);
    double highest_rpm = mill_number_in(mill_get(idle, "rpm_range"), 1);
    mill_figure_start(figure, name, (struct mill_figure_layout){ MILL_FIGURE_WIDTH_PX, 360, 1, 2, false },
                      json_is_true(mill_get(idle, "simulated")) ? "Simulated data" : "");
    for (int is_residual = 0; is_residual < 2; is_residual++) {
        mill_figure_panel(figure, "Speed [rpm]", is_residual ? "Residual [W]" : "Idle power [W]");
        mill_figure_command(figure, "set xrange [%g:%g]\nset yrange [%s:0.1<*]", 0.9 * lowest_rpm,
                            1.03 * highest_rpm, is_residual ? "*<-0.1" : "0");
        mill_figure_tics(figure, 'x', highest_rpm - 0.9 * lowest_rpm);
        mill_figure_series(figure, MILL_LINE, MILL_ORANGE, is_residual ? "" : "fitted");
        for (int step = 0; step <= CURVE_STEPS; step++) {
            double rpm = lowest_rpm + (highest_rpm - lowest_rpm) * step / CURVE_STEPS;
            double fitted_w = 0;
            for (size_t k = json_array_size(polynomial); k-- > 0 && !is_residual;)
                fitted_w = fitted_w * rpm + mill_number_in(polynomial, k);
            mill_figure_point(figure, rpm, fitted_w);
        }
        mill_figure_series(figure, MILL_DOTS, MILL_BLUE, is_residual ? "" : "measured");
        for (size_t i = 0; i < json_array_size(points); i++)
            mill_figure_point(
                figure, mill_get_number(json_array_get(points, i), "rpm"),
                mill_get_number(json_array_get(points, i), is_residual ? "residual_w" : "power_w"));
    }
}
