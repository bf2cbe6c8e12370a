#include "recipes/figures/surface.h"

#include <math.h>
#include <stdlib.h>

#include "analyze/surface/spectrum.h"
#include "formats/json/result.h"
#include "recipes/figures/forces.h"

enum { STRETCHES = 700, SPECTRUM_STEPS = 400 };

void mill_thin_curve(json_t *curve, struct mill_heights heights, double first_x_um)
{
    size_t stride = (heights.count + STRETCHES - 1) / STRETCHES;
    for (size_t first = 0; first < heights.count; first += stride) {
        size_t lowest = first;
        size_t highest = first;
        for (size_t i = first; i < first + stride && i < heights.count; i++) {
            lowest = heights.um[i] < heights.um[lowest] || isnan(heights.um[lowest]) ? i : lowest;
            highest = heights.um[i] > heights.um[highest] || isnan(heights.um[highest]) ? i : highest;
        }
        size_t in_order[2] = { lowest < highest ? lowest : highest, lowest < highest ? highest : lowest };
        for (size_t i = lowest == highest; i < 2; i++) {
            mill_append_number(curve, "x_mm", (first_x_um + (double)in_order[i] * heights.spacing_um) / 1000);
            mill_append_number(curve, "z_um", heights.um[in_order[i]]);
        }
    }
}

static void add_heights(struct mill_figure *figure, struct mill_heights heights, double first_x_um)
{
    json_t *curve = json_object();
    mill_thin_curve(curve, heights, first_x_um);
    mill_figure_curve(figure, curve, "x_mm", "z_um");
    json_decref(curve);
}

void mill_figure_profile(struct mill_figure *figure, const char *title, const struct mill_profile *profile)
{
    mill_figure_start(figure, "profile",
                      (struct mill_figure_layout){ MILL_FIGURE_WIDTH_PX, 360, 1, 1, false }, title);
    mill_figure_panel(figure, "x [mm]", "z [µm]");
    mill_figure_command(figure, "set autoscale xfix");
    mill_figure_series(figure, MILL_THIN_LINE, MILL_BLUE, "");
    add_heights(figure,
                (struct mill_heights){ profile->z_um.values, profile->z_um.count, profile->spacing_um },
                profile->first_x_um);
}

static void add_trace(struct mill_figure *figure, const struct mill_texture *texture, const char *label,
                      const double *um, const double *line_um)
{
    double step_mm = texture->spacing_um / 1000;
    double first_mm = texture->first_x_um / 1000;
    mill_figure_panel(figure, "x [mm]", label);
    mill_figure_span_row(figure);
    mill_figure_command(figure, "set xrange [%.9g:%.9g]", first_mm,
                        first_mm + (double)texture->count * step_mm);
    struct mill_evaluation evaluation = texture->evaluation;
    if (um == texture->roughness_um && evaluation.count < texture->count) {
        mill_figure_shade(figure, first_mm, first_mm + (double)evaluation.first * step_mm, MILL_SHADE_AIR);
        mill_figure_shade(figure, first_mm + (double)(evaluation.first + evaluation.count) * step_mm,
                          first_mm + (double)texture->count * step_mm, MILL_SHADE_AIR);
    }
    mill_figure_series(figure, MILL_THIN_LINE, MILL_BLUE, line_um ? "profile" : "");
    add_heights(figure, (struct mill_heights){ um, texture->count, texture->spacing_um },
                texture->first_x_um);
    if (!line_um)
        return;
    mill_figure_series(figure, MILL_LINE, MILL_ORANGE, "mean line, W");
    add_heights(figure, (struct mill_heights){ line_um, texture->count, texture->spacing_um },
                texture->first_x_um);
}

static void add_ratio(struct mill_figure *figure, const struct mill_material_ratio *ratio)
{
    mill_figure_panel(figure, "Material ratio [%]", "Height [µm]");
    mill_figure_command(figure, "set xrange [0:100]");
    mill_figure_series(figure, MILL_LINE, MILL_BLUE, "");
    for (size_t i = 0; i < MILL_RATIO_POINTS; i++)
        mill_figure_point(figure, 100.0 * (double)i / (MILL_RATIO_POINTS - 1), ratio->height_um[i]);
    mill_figure_series(figure, MILL_DASHED_LINE, MILL_ORANGE, "");
    mill_figure_point(figure, 0, ratio->top_um);
    mill_figure_point(figure, 100, ratio->bottom_um);
}

static void add_spectrum(struct mill_figure *figure, const struct mill_texture *texture)
{
    struct mill_spectrum spectrum;
    struct mill_error ignored;
    if (mill_spectrum_find((struct mill_heights){ texture->levelled_um, texture->count, texture->spacing_um },
                           10, &spectrum, &ignored) == MILL_OK) {
        mill_figure_panel(figure, "Wavelength [mm]; the dashes mark the cut-off", "Amplitude [µm]");
        mill_figure_command(figure, "set logscale x\nset autoscale xfix\nset yrange [0:1e-6<*]");
        mill_figure_series(figure, MILL_THIN_LINE, MILL_BLUE, "");
        double highest_um = 0;
        for (size_t k = (size_t)ceil(spectrum.longest_um / spectrum.length_um); k < spectrum.count;) {
            double peak_um = 0;
            double wavelength_mm = spectrum.longest_um / (double)k / 1000;
            for (size_t end = k + 1 + k * 8 / SPECTRUM_STEPS; k < end && k < spectrum.count; k++)
                peak_um = fmax(peak_um, spectrum.amplitude_um[k]);
            mill_figure_point(figure, wavelength_mm, peak_um);
            highest_um = fmax(highest_um, peak_um);
        }
        mill_figure_series(figure, MILL_DASHED_LINE, MILL_ORANGE, "");
        mill_figure_point(figure, texture->cutoff.lambda_c_mm, 0);
        mill_figure_point(figure, texture->cutoff.lambda_c_mm, highest_um);
    }
    free(spectrum.amplitude_um);
}

void mill_figure_texture(struct mill_figure *figure, const char *title, const struct mill_texture *texture)
{
    size_t rows = 1 + (size_t)(texture->primary_um != NULL) + (size_t)(texture->roughness_um != NULL);
    mill_figure_start(
        figure, "surface",
        (struct mill_figure_layout){ MILL_FIGURE_WIDTH_PX, 70 + 250 * (int)rows, rows, 2, false }, title);
    if (texture->primary_um)
        add_trace(figure, texture, "Primary profile, P [µm]", texture->primary_um, texture->waviness_um);
    if (texture->roughness_um) {
        add_trace(figure, texture, "Roughness, R [µm]", texture->roughness_um, NULL);
        add_ratio(figure, &texture->ratio);
    }
    add_spectrum(figure, texture);
}

void mill_figure_place(struct mill_figure *figure, const char *name, const char *title, const json_t *curves)
{
    static const char *const panels[] = { "trace", "wave" };
    bool has_trace = mill_get(curves, "trace") != NULL;
    size_t rows = (size_t)has_trace + (size_t)(mill_get(curves, "wave") != NULL);
    mill_figure_start(
        figure, name,
        (struct mill_figure_layout){ MILL_FIGURE_WIDTH_PX, 70 + 210 * (int)rows, rows, 1, false }, title);
    for (size_t panel = !has_trace; panel < !has_trace + rows; panel++) {
        const json_t *pair = mill_get(curves, panels[panel]);
        mill_figure_panel(figure,
                          panel == 0 ? "Along the trace [mm]" : "Along the mean wave, twice over [mm]",
                          "Height [µm]");
        mill_figure_command(figure, "set autoscale xfix");
        for (int is_predicted = 0; is_predicted < 2; is_predicted++) {
            const char *which = is_predicted ? "predicted" : "measured";
            if (!mill_get(pair, which))
                continue;
            mill_figure_series(figure, is_predicted ? MILL_LINE : MILL_THIN_LINE,
                               is_predicted ? MILL_ORANGE : MILL_BLUE, figure->panel_count == 1 ? which : "");
            mill_figure_curve(figure, mill_get(pair, which), "x_mm", "z_um");
        }
    }
}
