/* The one force engine, after Engin and Altintas, "Mechanics and dynamics of general milling cutters",
 * International Journal of Machine Tools and Manufacture 41, 2001. Each element bears (Kc h^(1 - m) + Ke) db
 * in its tangential, radial and axial direction while it cuts, so the load is linear in the six coefficients:
 * the engine gives the load of each at 1. */
#ifndef MILL_ANALYZE_MODELS_ENGINE_H
#define MILL_ANALYZE_MODELS_ENGINE_H

#include "analyze/models/edges.h"
#include "analyze/signal/revolution.h"

/* Forces on the tool in x, y and z (N), then the torque (N m). */
enum { MILL_TORQUE = MILL_AXES, MILL_LOADS };

struct mill_unit_loads {
    double of[MILL_COEFFICIENTS][MILL_LOADS];
};

/* The mean over the rotations within half of `width_rad` from `rotation_rad`. The width must be above zero; a
 * grid of such means adds up to the revolution's, even where a tooth enters with a step. */
void mill_engine_at(const struct mill_edges *edges, double rotation_rad, double width_rad,
                    struct mill_unit_loads *unit);

/* The mean over a revolution in the cut, or over a whole trochoidal cycle. */
MILL_CHECKED enum mill_status mill_engine_mean(const struct mill_cut *cut, struct mill_unit_loads *unit,
                                               struct mill_error *err);

/* A Kac of NaN counts as no axial coefficients, and z comes out as NaN. */
void mill_engine_combine(const struct mill_unit_loads *unit, const double k[MILL_COEFFICIENTS],
                         double loads[MILL_LOADS]);

void mill_engine_revolution(const struct mill_edges *edges, const double k[MILL_COEFFICIENTS],
                            struct mill_revolution *revolution);

/* The revolution of each coefficient at 1. */
void mill_engine_unit_revolutions(const struct mill_edges *edges,
                                  struct mill_revolution unit[MILL_COEFFICIENTS]);

#endif
