#include "analyze/models/edges.h"

#include <math.h>
#include <stdlib.h>

#include "base/context.h"

/* With these, sums over elements lie within 0.05 % of the integrals. */
#define SPREAD_MAX_RAD (1.5 * M_PI / 180)
enum {
    CORNER_SLICES = 48,
    HELIX_SLICES_MIN = 12,
    WAVE_SLICES = 64,
    SLICES_MAX = WAVE_SLICES * MILL_WAVES_MAX
};

/* A ring of the profile between two heights, described at its middle. */
struct slice {
    double height_mm, thickness_mm, radius_mm, length_mm, kappa_rad;
};

double mill_helix_lag_rad(const struct mill_cut *cut, double height_mm)
{
    return isnan(cut->helix_deg) ? 0 : 2 * height_mm * tan(cut->helix_deg * M_PI / 180) / cut->diameter_mm;
}

static size_t count_slices(const struct mill_cut *cut, double height_mm, size_t at_least)
{
    double for_helix = ceil(fabs(mill_helix_lag_rad(cut, height_mm)) / SPREAD_MAX_RAD);
    return (size_t)fmin(SLICES_MAX, fmax(for_helix, (double)at_least));
}

/* The corner is cut by equal angles from where it first meets the wall, since lower parts cut nothing. */
static struct slice corner_slice(const struct mill_cut *cut, size_t index, size_t count)
{
    double corner = cut->corner_radius_mm;
    double first = asin(fmin(1, fmax(0, (corner - cut->ae_mm) / corner)));
    double last = acos(1 - fmin(cut->ap_mm, corner) / corner);
    double step = (last - first) / (double)count;
    double kappa = first + ((double)index + 0.5) * step;
    return (struct slice){
        .height_mm = corner * (1 - cos(kappa)),
        .thickness_mm = corner * sin(kappa) * step,
        .radius_mm = cut->diameter_mm / 2 - corner + corner * sin(kappa),
        .length_mm = corner * step,
        .kappa_rad = kappa,
    };
}

static struct slice side_slice(const struct mill_cut *cut, size_t index, size_t count)
{
    double step = (cut->ap_mm - cut->corner_radius_mm) / (double)count;
    return (struct slice){
        .height_mm = cut->corner_radius_mm + ((double)index + 0.5) * step,
        .thickness_mm = step,
        .radius_mm = cut->diameter_mm / 2,
        .length_mm = step,
        .kappa_rad = M_PI / 2,
    };
}

static double wave_angle_rad(const struct mill_cut *cut, double tooth, double height_mm)
{
    return cut->wave_amplitude_mm > 0
               ? 2 * M_PI * (height_mm / cut->wave_length_mm - tooth / (double)cut->flutes)
               : 0;
}

static double wave_depth_mm(const struct mill_cut *cut, double tooth, double height_mm)
{
    return cut->wave_amplitude_mm * (1 - cos(wave_angle_rad(cut, tooth, height_mm)));
}

/* How far a tooth stands out of the plain profile, by runout and serration. */
static double tooth_offset_mm(const struct mill_cut *cut, double tooth, double height_mm)
{
    double angle_rad = cut->runout_angle_deg * M_PI / 180 - 2 * M_PI * tooth / (double)cut->flutes -
                       mill_helix_lag_rad(cut, height_mm);
    return cut->runout_mm * cos(angle_rad) - wave_depth_mm(cut, tooth, height_mm);
}

/* Fills radial_offset_mm, and gives the angle under which this tooth neither cuts nor rubs what others have
 * left. */
static double compare_teeth(const struct mill_cut *cut, double tooth, double height_mm, size_t teeth_ahead,
                            double *radial_offset_mm)
{
    double own_mm = tooth_offset_mm(cut, tooth, height_mm);
    double least_sine = 0;
    for (size_t m = 1; m <= teeth_ahead; m++) {
        radial_offset_mm[m - 1] = own_mm - tooth_offset_mm(cut, tooth - (double)m, height_mm);
        least_sine = fmax(least_sine, -(radial_offset_mm[m - 1] + cut->rubbing_mm) /
                                          ((double)m * cut->feed_per_tooth_mm));
    }
    return asin(fmin(1, least_sine));
}

static struct slice serrate(const struct mill_cut *cut, double tooth, struct slice slice)
{
    if (cut->wave_amplitude_mm == 0)
        return slice;
    double slope = -2 * M_PI * cut->wave_amplitude_mm / cut->wave_length_mm *
                   sin(wave_angle_rad(cut, tooth, slice.height_mm));
    slice.radius_mm -= wave_depth_mm(cut, tooth, slice.height_mm);
    slice.kappa_rad = atan2(1, slope);
    slice.length_mm /= sin(slice.kappa_rad);
    return slice;
}

static void add_elements(const struct mill_cut *cut, struct slice plain, struct mill_edges *edges)
{
    double wall_mm = cut->diameter_mm / 2 - cut->ae_mm;
    for (size_t tooth = 0; tooth < cut->flutes; tooth++) {
        struct slice slice = serrate(cut, (double)tooth, plain);
        double engaged_rad = acos(fmax(-1, fmin(1, wall_mm / slice.radius_mm)));
        double *radial_offset_mm = edges->storage + edges->count * edges->teeth_ahead;
        double idle_rad =
            compare_teeth(cut, (double)tooth, slice.height_mm, edges->teeth_ahead, radial_offset_mm);
        struct mill_element element = {
            .tooth = tooth,
            .radius_mm = slice.radius_mm,
            .length_mm = slice.length_mm,
            .sin_kappa = sin(slice.kappa_rad),
            .cos_kappa = slice.kappa_rad == M_PI / 2 ? 0 : cos(slice.kappa_rad),
            .lag_rad =
                2 * M_PI * (double)tooth / (double)cut->flutes + mill_helix_lag_rad(cut, slice.height_mm),
            .spread_rad = fabs(mill_helix_lag_rad(cut, slice.thickness_mm)),
            .entry_rad = fmax(idle_rad, cut->down_milling ? M_PI - engaged_rad : 0),
            .exit_rad = fmin(M_PI - idle_rad, cut->down_milling ? M_PI : engaged_rad),
            .radial_offset_mm = radial_offset_mm,
        };
        if (element.exit_rad > element.entry_rad)
            edges->elements[edges->count++] = element;
    }
}

/* With a step beyond the radius, the tool's middle is in material, and a tooth never leaves the cut. */
static void add_end_edges(const struct mill_cut *cut, struct mill_edges *edges)
{
    double beyond_rad =
        cut->step_mm > cut->diameter_mm / 2 ? M_PI / 2 : asin(cut->step_mm / cut->diameter_mm);
    for (size_t tooth = 0; tooth < cut->flutes; tooth++)
        edges->elements[edges->count++] = (struct mill_element){
            .tooth = tooth,
            .radius_mm = cut->diameter_mm / 2,
            .sin_kappa = sin(cut->edge_angle_deg * M_PI / 180),
            .cos_kappa = cos(cut->edge_angle_deg * M_PI / 180),
            .lag_rad = 2 * M_PI * (double)tooth / (double)cut->flutes,
            .entry_rad = -beyond_rad,
            .exit_rad = M_PI + beyond_rad,
        };
    edges->plunge_step_mm = cut->step_mm;
}

enum mill_status mill_edges_build(const struct mill_cut *cut, struct mill_edges *edges,
                                  struct mill_error *err)
{
    /* Every fit and every prediction comes through here. */
    MILL_TRY(mill_check_cancelled(err));
    double depth_mm = cut->operation == MILL_PLUNGE ? 0 : cut->ap_mm;
    double corner_mm = fmin(depth_mm, cut->corner_radius_mm);
    double side_mm = depth_mm - corner_mm;
    size_t side_least = mill_helix_lag_rad(cut, 1) == 0 ? 1 : HELIX_SLICES_MIN;
    if (cut->wave_amplitude_mm > 0)
        side_least = (size_t)ceil(WAVE_SLICES * fmax(1, side_mm / cut->wave_length_mm));
    size_t corner_count = corner_mm > 0 ? count_slices(cut, corner_mm * M_PI / 2, CORNER_SLICES) : 0;
    size_t side_count = side_mm > 0 ? count_slices(cut, side_mm, side_least) : 0;
    size_t capacity = (corner_count + side_count + 1) * cut->flutes;

    *edges = (struct mill_edges){
        .feed_per_tooth_mm = cut->feed_per_tooth_mm,
        .teeth_ahead = cut->runout_mm > 0 || cut->wave_amplitude_mm > 0 ? cut->flutes : 1,
        .alike_teeth = cut->runout_mm > 0 || cut->wave_amplitude_mm > 0 ? 1 : cut->flutes,
        .contact = { 0, -M_PI, 2 * M_PI },
    };
    for (size_t i = 0; i < MILL_COUNT(cut->exponent); i++) {
        edges->exponent[i] = cut->exponent[i];
        edges->is_power_law |= cut->exponent[i] != 0;
    }
    if (cut->operation == MILL_TROCHOIDAL)
        edges->contact = mill_engagement_at(&cut->engagement, cut->view_mm);
    edges->elements = calloc(capacity, sizeof *edges->elements);
    edges->storage = calloc(capacity * edges->teeth_ahead, sizeof *edges->storage);
    if (!edges->elements || !edges->storage) {
        mill_edges_free(edges);
        return MILL_FAIL_MEMORY(err);
    }
    for (size_t i = 0; i < corner_count; i++)
        add_elements(cut, corner_slice(cut, i, corner_count), edges);
    for (size_t i = 0; i < side_count; i++)
        add_elements(cut, side_slice(cut, i, side_count), edges);
    if (cut->operation == MILL_PLUNGE)
        add_end_edges(cut, edges);
    return MILL_OK;
}

void mill_edges_free(struct mill_edges *edges)
{
    free(edges->elements);
    free(edges->storage);
    *edges = (struct mill_edges){ 0 };
}
