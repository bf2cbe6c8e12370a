/* One straight pass of a leaning cutter: which part of each ring of its profile is in the material.
 *
 * A point cuts if it faces the feed, lies under the stock's surface, and lies beyond what was cut before.
 * docs/models.md states the model. */
#ifndef MILL_ANALYZE_MODELS_FINISHING_PASS_H
#define MILL_ANALYZE_MODELS_FINISHING_PASS_H

#include "analyze/models/finishing/outline.h"

struct mill_pass {
    struct mill_posture posture; /* on a flat surface */
    double ap_mm;                /* from the tool's lowest point up to the stock's surface */
    double stepover_mm;          /* from the groove of the pass before; 0 if there is none */
    double ae_mm;      /* from a straight wall, if there is no groove; the diameter if there is neither */
    bool down_milling; /* The uncut side is at -y. */
};

/* The tool's own axes, in the workpiece's frame. Its x is the nearest to the feed. */
struct mill_tool_frame {
    double x[3], y[3], z[3];
};

struct mill_tool_frame mill_tool_frame_of(const struct mill_posture *posture);

enum { MILL_STOCK_LEVELS = 128, MILL_ARCS_MAX = 6 };

/* The material that a pass meets. */
struct mill_stock {
    struct mill_pass pass;
    struct mill_tool_frame frame;
    double centre_mm; /* the height of the corner's circle over the tool's lowest point */
    double side;      /* 1 if the uncut side is at +y, -1 if at -y, and 0 if both are uncut */
    /* Where the material starts, from the tool's centre towards that side. The levels are equal steps in the
     * root of the height, in which a round groove is smooth. */
    double start_mm[MILL_STOCK_LEVELS + 1];
};

void mill_stock_make(const struct mill_pass *pass, struct mill_stock *stock);

/* Of the immersion angle in the tool's frame, within -pi/2 to 3 pi/2. */
struct mill_arc {
    double entry_rad, exit_rad;
};

/* The arcs on which a slice cuts, and their number. A tooth that stands back from the others cuts only where
 * its radial chip is above `least_chip`, in feeds per tooth. */
size_t mill_stock_arcs(const struct mill_stock *stock, const struct mill_slice *slice, double least_chip,
                       struct mill_arc arcs[MILL_ARCS_MAX]);

/* The stretches of the profile that hold all that cuts. */
struct mill_slicing mill_stock_slicing(const struct mill_stock *stock);

/* The area that the pass removes, seen along the feed. */
double mill_pass_section_mm2(const struct mill_pass *pass);

/* The lowest point of the tool, from the centre of its corner's circle. */
void mill_lowest_point(const struct mill_posture *posture, double point_mm[3]);

/* The largest distance from the axis at which a first pass cuts. */
double mill_top_radius_mm(const struct mill_posture *posture, double ap_mm);

#endif
