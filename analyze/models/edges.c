#include "analyze/models/edges.h"

#include <math.h>
#include <stdlib.h>

#include "base/context.h"

/* Fills `ahead`, and gives the angle under which this tooth neither cuts nor rubs what others have left. */
static double compare_teeth(const struct mill_cut *cut, double tooth, double height_mm, size_t teeth_ahead,
                            struct mill_tooth_ahead *ahead)
{
    const struct mill_cutter *cutter = &cut->cutter;
    double own_mm = mill_tooth_offset_mm(cutter, tooth, height_mm);
    double least_sine = 0;
    for (size_t m = 0; m < teeth_ahead; m++) {
        double earlier = tooth - (double)(m + 1);
        ahead[m].feeds = mill_tooth_place(cutter, tooth) - mill_tooth_place(cutter, earlier);
        ahead[m].radial_offset_mm = own_mm - mill_tooth_offset_mm(cutter, earlier, height_mm);
        least_sine = fmax(least_sine, -(ahead[m].radial_offset_mm + cutter->runout.rubbing_mm) /
                                          (ahead[m].feeds * cut->feed_per_tooth_mm));
    }
    return asin(fmin(1, least_sine));
}

static double tooth_lag_rad(const struct mill_cutter *cutter, size_t tooth)
{
    return 2 * M_PI * mill_tooth_place(cutter, (double)tooth) / (double)cutter->flutes;
}

static void add_elements(const struct mill_cut *cut, const struct mill_slicing *slicing, size_t index,
                         struct mill_edges *edges)
{
    double wall_mm = cut->cutter.diameter_mm / 2 - cut->ae_mm;
    for (size_t tooth = 0; tooth < cut->cutter.flutes; tooth++) {
        struct mill_slice slice = mill_cutter_slice(&cut->cutter, slicing, index, tooth);
        double engaged_rad = acos(fmax(-1, fmin(1, wall_mm / slice.radius_mm)));
        struct mill_tooth_ahead *ahead = edges->storage + edges->count * edges->teeth_ahead;
        double idle_rad = compare_teeth(cut, (double)tooth, slice.height_mm, edges->teeth_ahead, ahead);
        struct mill_element element = {
            .tooth = tooth,
            .radius_mm = slice.radius_mm,
            .length_mm = slice.length_mm,
            .sin_kappa = sin(slice.kappa_rad),
            .cos_kappa = slice.kappa_rad == M_PI / 2 ? 0 : cos(slice.kappa_rad),
            .lag_rad = tooth_lag_rad(&cut->cutter, tooth) + mill_helix_lag_rad(&cut->cutter, slice.height_mm),
            .spread_rad = fabs(mill_helix_lag_rad(&cut->cutter, slice.thickness_mm)),
            .entry_rad = fmax(idle_rad, cut->down_milling ? M_PI - engaged_rad : 0),
            .exit_rad = fmin(M_PI - idle_rad, cut->down_milling ? M_PI : engaged_rad),
            .ahead = ahead,
        };
        if (element.exit_rad > element.entry_rad)
            edges->elements[edges->count++] = element;
    }
}

/* With a step beyond the radius, the tool's middle is in material, and a tooth never leaves the cut. */
static void add_end_edges(const struct mill_cut *cut, struct mill_edges *edges)
{
    double beyond_rad =
        cut->step_mm > cut->cutter.diameter_mm / 2 ? M_PI / 2 : asin(cut->step_mm / cut->cutter.diameter_mm);
    for (size_t tooth = 0; tooth < cut->cutter.flutes; tooth++) {
        edges->storage[tooth].feeds =
            mill_tooth_place(&cut->cutter, (double)tooth) - mill_tooth_place(&cut->cutter, (double)tooth - 1);
        edges->elements[edges->count++] = (struct mill_element){
            .tooth = tooth,
            .radius_mm = cut->cutter.diameter_mm / 2,
            .sin_kappa = sin(cut->cutter.edge_angle_deg * M_PI / 180),
            .cos_kappa = cos(cut->cutter.edge_angle_deg * M_PI / 180),
            .lag_rad = tooth_lag_rad(&cut->cutter, tooth),
            .entry_rad = -beyond_rad,
            .exit_rad = M_PI + beyond_rad,
            .ahead = &edges->storage[tooth],
        };
    }
    edges->plunge_step_mm = cut->step_mm;
}

enum mill_status mill_edges_build(const struct mill_cut *cut, struct mill_edges *edges,
                                  struct mill_error *err)
{
    /* Every fit and every prediction comes through here. */
    MILL_TRY(mill_check_cancelled(err));
    double depth_mm = cut->operation == MILL_PLUNGE ? 0 : cut->ap_mm;
    struct mill_slicing slicing = mill_cutter_slicing(&cut->cutter, depth_mm, cut->ae_mm);
    bool has_alike_teeth = mill_cutter_has_alike_teeth(&cut->cutter);
    size_t capacity = (slicing.count + 1) * cut->cutter.flutes;
    *edges = (struct mill_edges){
        .feed_per_tooth_mm = cut->feed_per_tooth_mm,
        .teeth_ahead = has_alike_teeth ? 1 : cut->cutter.flutes,
        .alike_teeth = has_alike_teeth ? cut->cutter.flutes : 1,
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
    for (size_t i = 0; i < slicing.count; i++)
        add_elements(cut, &slicing, i, edges);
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
