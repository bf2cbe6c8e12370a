#include "analyze/models/engine.h"

#include <math.h>

enum { MEAN_PANELS = 24 };

static double chip_mm(const struct mill_edges *edges, const struct mill_element *element, double sin_phi)
{
    double advance_mm = edges->feed_per_tooth_mm * sin_phi;
    double radial_mm = advance_mm + element->proud_mm[0];
    for (size_t m = 1; m < edges->teeth_ahead; m++) {
        double behind_earlier_tooth_mm = (double)(m + 1) * advance_mm + element->proud_mm[m];
        radial_mm = behind_earlier_tooth_mm < radial_mm ? behind_earlier_tooth_mm : radial_mm;
    }
    return radial_mm * element->sin_kappa;
}

static void add_element(const struct mill_edges *edges, const struct mill_element *element, double phi_rad,
                        double weight, struct mill_unit_loads *unit)
{
    double sin_phi = sin(phi_rad);
    double cos_phi = cos(phi_rad);
    const double directions[3][MILL_LOADS] = {
        { -cos_phi, sin_phi, 0, element->radius_mm / 1000 },
        { -element->sin_kappa * sin_phi, -element->sin_kappa * cos_phi, element->cos_kappa, 0 },
        { element->cos_kappa * sin_phi, element->cos_kappa * cos_phi, element->sin_kappa, 0 },
    };
    double length_mm = weight * element->length_mm;
    double area_mm2 = length_mm * chip_mm(edges, element, sin_phi);
    for (size_t direction = 0; direction < 3; direction++) {
        for (size_t load = 0; load < MILL_LOADS; load++) {
            unit->of[MILL_KTC + direction][load] += area_mm2 * directions[direction][load];
            unit->of[MILL_KTE + direction][load] += length_mm * directions[direction][load];
        }
    }
}

/* How much of an element's reach counts up to `offset` from its middle. The reach is the element's own spread
 * swept over the width, so its weight is a trapezoid. */
static double share_below(double offset, double wide, double narrow)
{
    double from_end = (wide + narrow) / 2 - fabs(offset);
    double tail = 0;
    if (from_end >= narrow)
        tail = (from_end - narrow / 2) / wide;
    else if (from_end > 0)
        tail = from_end * from_end / (2 * wide * narrow);
    return offset < 0 ? tail : 1 - tail;
}

void mill_engine_at(const struct mill_edges *edges, double rotation_rad, double width_rad,
                    struct mill_unit_loads *unit)
{
    *unit = (struct mill_unit_loads){ 0 };
    for (size_t i = 0; i < edges->count; i++) {
        const struct mill_element *element = &edges->elements[i];
        /* Wrapped to -pi/2 .. 3 pi/2, which puts the seam where nothing cuts. */
        double phi_rad = rotation_rad - element->lag_rad;
        phi_rad -= 2 * M_PI * floor(phi_rad / (2 * M_PI) + 0.25);
        double reach_rad = (element->spread_rad + width_rad) / 2;
        if (phi_rad + reach_rad <= element->entry_rad || phi_rad - reach_rad >= element->exit_rad)
            continue;
        if (phi_rad - reach_rad >= element->entry_rad && phi_rad + reach_rad <= element->exit_rad) {
            add_element(edges, element, phi_rad, 1, unit);
            continue;
        }
        double wide = fmax(element->spread_rad, width_rad);
        double narrow = fmin(element->spread_rad, width_rad);
        double share = share_below(element->exit_rad - phi_rad, wide, narrow) -
                       share_below(element->entry_rad - phi_rad, wide, narrow);
        double middle_rad =
            (fmax(phi_rad - reach_rad, element->entry_rad) + fmin(phi_rad + reach_rad, element->exit_rad)) /
            2;
        add_element(edges, element, middle_rad, share, unit);
    }
}

void mill_engine_mean(const struct mill_edges *edges, struct mill_unit_loads *unit)
{
    *unit = (struct mill_unit_loads){ 0 };
    for (size_t i = 0; i < edges->count; i++) {
        const struct mill_element *element = &edges->elements[i];
        double panel_rad = (element->exit_rad - element->entry_rad) / MEAN_PANELS;
        /* Two Gauss points in each panel. */
        double offset_rad = panel_rad / (2 * sqrt(3));
        for (size_t panel = 0; panel < MEAN_PANELS; panel++) {
            double middle_rad = element->entry_rad + ((double)panel + 0.5) * panel_rad;
            add_element(edges, element, middle_rad - offset_rad, panel_rad / (4 * M_PI), unit);
            add_element(edges, element, middle_rad + offset_rad, panel_rad / (4 * M_PI), unit);
        }
    }
}

void mill_engine_combine(const struct mill_unit_loads *unit, const double k[MILL_COEFFICIENTS],
                         double loads[MILL_LOADS])
{
    for (size_t load = 0; load < MILL_LOADS; load++) {
        loads[load] = 0;
        for (size_t i = 0; i < MILL_COEFFICIENTS; i++)
            loads[load] += isnan(k[i]) ? 0 : k[i] * unit->of[i][load];
    }
    if (isnan(k[MILL_KAC]))
        loads[2] = NAN;
}

void mill_engine_revolution(const struct mill_edges *edges, const double k[MILL_COEFFICIENTS],
                            struct mill_revolution *revolution)
{
    double step_rad = 2 * M_PI / MILL_ANGLES;
    revolution->axes = isnan(k[MILL_KAC]) ? 2 : MILL_AXES;
    for (size_t angle = 0; angle < MILL_ANGLES; angle++) {
        struct mill_unit_loads unit;
        double loads[MILL_LOADS];
        mill_engine_at(edges, (double)angle * step_rad, step_rad, &unit);
        mill_engine_combine(&unit, k, loads);
        for (size_t axis = 0; axis < MILL_AXES; axis++)
            revolution->force_n[axis][angle] = axis < revolution->axes ? loads[axis] : 0;
    }
}
