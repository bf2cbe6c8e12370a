#include "analyze/models/paths/toolpath.h"

#include <math.h>

#include "analyze/math/solve.h"

/* Between the tool and the stock, wherever it moves fast or goes down. */
#define CLEARANCE_MM 1.0
enum { CHORD_CHECKS = 8 };

struct chord {
    const struct mill_path *path;
    double from_mm, tolerance_mm;
};

static double chord_error_mm(const struct mill_path *path, double from_mm, double to_mm)
{
    struct mill_place from = mill_path_at(path, from_mm);
    struct mill_place to = mill_path_at(path, to_mm);
    double length_mm = hypot(to.x_mm - from.x_mm, to.y_mm - from.y_mm);
    double largest_mm = 0;
    for (int i = 1; i < CHORD_CHECKS && length_mm > 0; i++) {
        struct mill_place place = mill_path_at(path, from_mm + (to_mm - from_mm) * i / CHORD_CHECKS);
        double cross = (place.x_mm - from.x_mm) * (to.y_mm - from.y_mm) -
                       (place.y_mm - from.y_mm) * (to.x_mm - from.x_mm);
        largest_mm = fmax(largest_mm, fabs(cross) / length_mm);
    }
    return largest_mm;
}

static double excess_mm(double to_mm, void *context)
{
    const struct chord *chord = context;
    return chord_error_mm(chord->path, chord->from_mm, to_mm) - chord->tolerance_mm;
}

/* Each chord is as long as the tolerance allows, but the last two share what is left. */
static void add_chords(struct mill_program *program, struct chord chord, double to_mm, double start_x_mm,
                       double z_mm)
{
    while (to_mm - chord.from_mm > 1e-9 && !program->is_full) {
        double end_mm = to_mm;
        if (excess_mm(to_mm, &chord) > 0)
            end_mm =
                fmin(mill_root(excess_mm, &chord, chord.from_mm, to_mm, 1e-6), (chord.from_mm + to_mm) / 2);
        struct mill_place place = mill_path_at(chord.path, end_mm);
        mill_program_add(program, MILL_FEED, start_x_mm + place.x_mm, place.y_mm, z_mm);
        chord.from_mm = end_mm;
    }
}

static void plan_trochoid(const struct mill_slot *slot, struct mill_program *program)
{
    const struct mill_path *path = slot->path;
    double corners_mm[5] = { [4] = path->length_mm };
    mill_path_corners(path, corners_mm);
    /* The first loop stays in the air, so that the stock is entered one step at a time. */
    double front_mm = path->half_length_mm + path->straight_mm[MILL_ENTRY_WALL] + path->drift_mm / 2;
    double start_x_mm = -(front_mm + path->radius_mm + CLEARANCE_MM);
    double depth_mm = slot->depth_mm;
    struct mill_place rear = mill_path_at(path, 0);
    mill_program_add(program, MILL_RAPID, start_x_mm + rear.x_mm, rear.y_mm, program->safe_z_mm);
    mill_program_add(program, MILL_RAPID, start_x_mm + rear.x_mm, rear.y_mm, CLEARANCE_MM);
    mill_program_add(program, MILL_FEED, start_x_mm + rear.x_mm, rear.y_mm, -depth_mm);

    /* Checking a few points misses a little, and coordinates are rounded. */
    struct chord chord = { path, 0, 0.95 * program->tolerance_mm - MILL_GCODE_RESOLUTION_MM };
    size_t first = program->count;
    for (size_t i = 0; i < MILL_COUNT(corners_mm); chord.from_mm = corners_mm[i++])
        add_chords(program, chord, corners_mm[i], start_x_mm, -depth_mm);
    size_t end = program->count;
    program->cycles = (size_t)ceil((slot->length_mm - start_x_mm) / path->step_mm) + 1;
    for (size_t cycle = 1; cycle < program->cycles && !program->is_full; cycle++) {
        for (size_t i = first; i < end; i++)
            mill_program_add(program, MILL_FEED, program->moves[i].x_mm + (double)cycle * path->step_mm,
                             program->moves[i].y_mm, -depth_mm);
    }
    mill_program_add(program, MILL_RAPID, start_x_mm + rear.x_mm + (double)program->cycles * path->step_mm,
                     rear.y_mm, program->safe_z_mm);
}

/* The tool backs off the wall as it rises, but never further than the hole before. */
static void plan_plunges(const struct mill_slot *slot, struct mill_program *program)
{
    double step_mm = slot->plunge_step_mm;
    double radius_mm = program->diameter_mm / 2;
    program->cycles = (size_t)ceil((slot->length_mm + radius_mm) / step_mm - 1e-9);
    double x_mm = step_mm - radius_mm;
    mill_program_add(program, MILL_RAPID, x_mm, 0, program->safe_z_mm);
    for (size_t cycle = 1; cycle <= program->cycles && !program->is_full; cycle++) {
        x_mm = (double)cycle * step_mm - radius_mm;
        mill_program_add(program, MILL_RAPID, x_mm, 0, CLEARANCE_MM);
        mill_program_add(program, MILL_FEED, x_mm, 0, -slot->depth_mm);
        x_mm -= fmin(MILL_PLUNGE_BACK_OFF_MM, step_mm);
        mill_program_add(program, MILL_RAPID, x_mm, 0, CLEARANCE_MM);
    }
    mill_program_add(program, MILL_RAPID, x_mm, 0, program->safe_z_mm);
}

static void measure(struct mill_program *program, double radius_mm)
{
    double feed_mm = 0;
    program->from_x_mm = INFINITY;
    program->to_x_mm = -INFINITY;
    for (size_t i = 1; i < program->count; i++) {
        const struct mill_move *move = &program->moves[i];
        if (move->kind == MILL_FEED)
            feed_mm += sqrt(pow(move->x_mm - move[-1].x_mm, 2) + pow(move->y_mm - move[-1].y_mm, 2) +
                            pow(move->z_mm - move[-1].z_mm, 2));
        program->from_x_mm = fmin(program->from_x_mm, move->x_mm - radius_mm);
        program->to_x_mm = fmax(program->to_x_mm, move->x_mm + radius_mm);
    }
    program->feed_length_mm = feed_mm;
}

enum mill_status mill_toolpath_plan(const struct mill_slot *slot, struct mill_program *program,
                                    struct mill_error *err)
{
    program->y_origin = "the middle of the slot";
    if (slot->path) {
        program->title = "trochoidal slot";
        plan_trochoid(slot, program);
    } else {
        program->title = "plunged slot";
        program->tolerance_mm = NAN;
        plan_plunges(slot, program);
    }
    if (program->is_full)
        return MILL_FAIL(
            err, MILL_EDATA,
            "the program would have over %d moves; raise chord_tolerance or step, or lower length",
            MILL_MOVES_MAX);
    measure(program, program->diameter_mm / 2);
    return MILL_OK;
}

enum mill_status mill_raster_plan(const struct mill_raster *raster, struct mill_program *program,
                                  struct mill_error *err)
{
    program->title = "raster";
    program->is_raster = true;
    program->y_origin = "the near edge of the face";
    program->tolerance_mm = NAN;
    program->cycles = 1 + (size_t)ceil(raster->width_mm / raster->stepover_mm - 1e-9);
    double start_x_mm = -raster->reach_mm - CLEARANCE_MM;
    double end_x_mm = raster->length_mm - start_x_mm;
    double cut_z_mm = raster->tip_z_mm - raster->depth_mm;
    double clear_z_mm = raster->tip_z_mm + CLEARANCE_MM;
    program->safe_z_mm += raster->tip_z_mm;
    double y_mm = 0;
    for (size_t pass = 0; pass < program->cycles && !program->is_full; pass++) {
        double across_mm = fmin(raster->width_mm, (double)pass * raster->stepover_mm);
        y_mm = raster->tip_y_mm + (raster->down_milling ? raster->width_mm - across_mm : across_mm);
        if (pass == 0)
            mill_program_add(program, MILL_RAPID, start_x_mm, y_mm, program->safe_z_mm);
        mill_program_add(program, MILL_RAPID, start_x_mm, y_mm, clear_z_mm);
        mill_program_add(program, MILL_FEED, start_x_mm, y_mm, cut_z_mm);
        mill_program_add(program, MILL_FEED, end_x_mm, y_mm, cut_z_mm);
        mill_program_add(program, MILL_RAPID, end_x_mm, y_mm, clear_z_mm);
    }
    mill_program_add(program, MILL_RAPID, end_x_mm, y_mm, program->safe_z_mm);
    if (program->is_full)
        return MILL_FAIL(err, MILL_EDATA,
                         "the program would have over %d moves; raise stepover, or lower width",
                         MILL_MOVES_MAX);
    measure(program, raster->reach_mm);
    return MILL_OK;
}
