/* A program of straight moves, in millimetres. */
#ifndef MILL_FORMATS_DATA_PROGRAM_H
#define MILL_FORMATS_DATA_PROGRAM_H

#include <stdbool.h>
#include <stddef.h>

#define MILL_GCODE_RESOLUTION_MM 0.0001
enum { MILL_MOVES_MAX = 2000000 };

enum mill_move_kind { MILL_RAPID, MILL_FEED };

struct mill_move {
    enum mill_move_kind kind;
    double x_mm, y_mm, z_mm;
};

/* Start from { 0 }. */
struct mill_program {
    const char *title;         /* the program's own words, never the user's */
    const char *y_origin;      /* the same, of where Y0 lies */
    double lead_deg, tilt_deg; /* which the machine must hold; the program moves no rotary axis */
    double diameter_mm, rpm, feed_mm_min, safe_z_mm;
    double tolerance_mm;       /* NaN if the moves are exact */
    double from_x_mm, to_x_mm; /* how far the tool's rim reaches */
    double feed_length_mm;
    size_t cycles, count, capacity;
    struct mill_move *moves;
    bool is_raster;
    bool is_full; /* a move was refused; check it once, at the end */
};

void mill_program_add(struct mill_program *program, enum mill_move_kind kind, double x_mm, double y_mm,
                      double z_mm);
void mill_program_free(struct mill_program *program);

#endif
