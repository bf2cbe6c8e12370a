/* The moves that cut a trochoidal or plunged slot, or a raster. The slot starts at x = 0, on an open side of
 * the stock, with its middle at y = 0 and the stock's top at z = 0. */
#ifndef MILL_ANALYZE_MODELS_PATHS_TOOLPATH_H
#define MILL_ANALYZE_MODELS_PATHS_TOOLPATH_H

#include "analyze/models/paths/path.h"
#include "formats/data/program.h"

struct mill_slot {
    const struct mill_path *path; /* NULL for a plunged slot */
    double plunge_step_mm;
    double length_mm, depth_mm;
};

/* `program` comes with its tool, speeds, safe height and tolerance, and gets the rest. Always call
 * mill_program_free afterwards. */
MILL_CHECKED enum mill_status mill_toolpath_plan(const struct mill_slot *slot, struct mill_program *program,
                                                 struct mill_error *err);

/* Parallel passes along +x, all in one direction, over a face from x = 0 and y = 0. */
struct mill_raster {
    double length_mm, width_mm, depth_mm, stepover_mm;
    bool down_milling;         /* The passes then go from the far side towards y = 0. */
    double tip_y_mm, tip_z_mm; /* from the tool's lowest point to its tip, which is what a program moves */
    double reach_mm;           /* how far the tool reaches along x from its tip, under the stock's top */
};

/* As mill_toolpath_plan. */
MILL_CHECKED enum mill_status mill_raster_plan(const struct mill_raster *raster, struct mill_program *program,
                                               struct mill_error *err);

#endif
