#include "recipes/results/paths.h"

void mill_trochoid_put(json_t *out, const struct mill_trochoid *trochoid)
{
    mill_put_number(out, "length_mm", trochoid->length_mm);
    mill_put_number(out, "cycle_s", trochoid->cycle_s);
    mill_put_number(out, "cutting_s", trochoid->cutting_s);
    mill_put_number(out, "cooling_s", trochoid->cooling_s);
    mill_put_number(out, "mrr_mm3_s", trochoid->mrr_mm3_s);
    mill_put_number(out, "max_chip_mm", trochoid->max_chip_mm);
    mill_put_number(out, "time_to_max_chip_s", trochoid->time_to_max_chip_s);
    mill_put_number(out, "max_engagement_deg", trochoid->max_engagement_deg);
    mill_put_number(out, "waviness_entry_um", 1000 * trochoid->waviness_mm[MILL_ENTRY_WALL]);
    mill_put_number(out, "waviness_exit_um", 1000 * trochoid->waviness_mm[MILL_EXIT_WALL]);
    mill_put_number(out, "middle_imprints_per_mm", trochoid->middle_imprints_per_mm);
}

void mill_trochoid_curves_put(json_t *out, const struct mill_trochoid_curves *curves)
{
    json_t *along_path = mill_put_object(out, "along_path");
    for (size_t i = 0; i < MILL_PATH_POINTS; i++) {
        mill_append_number(along_path, "length_mm", curves->along_path[i].length_mm);
        mill_append_number(along_path, "time_s", curves->along_path[i].time_s);
        mill_append_number(along_path, "x_mm", curves->along_path[i].x_mm);
        mill_append_number(along_path, "y_mm", curves->along_path[i].y_mm);
        mill_append_number(along_path, "engagement_deg", curves->along_path[i].engagement_deg);
        mill_append_number(along_path, "chip_mm", curves->along_path[i].chip_mm);
    }
    json_t *walls = mill_put_object(out, "walls");
    for (size_t i = 0; i < MILL_WALL_POINTS; i++) {
        mill_append_number(walls, "x_mm", curves->walls[i].x_mm);
        mill_append_number(walls, "entry_um", 1000 * curves->walls[i].height_mm[MILL_ENTRY_WALL]);
        mill_append_number(walls, "exit_um", 1000 * curves->walls[i].height_mm[MILL_EXIT_WALL]);
    }
    json_t *slot_floor = mill_put_object(out, "floor");
    mill_put(slot_floor, "y_mm", mill_json_numbers(curves->floor_y_mm, MILL_FLOOR_POINTS));
    mill_put(slot_floor, "imprints_per_mm", mill_json_numbers(curves->imprints_per_mm, MILL_FLOOR_POINTS));
}

void mill_program_put(json_t *out, const struct mill_program *program)
{
    mill_put_count(out, "cycles", program->cycles);
    mill_put_count(out, "moves", program->count);
    mill_put_number(out, "feed_mm_min", program->feed_mm_min);
    mill_put_number(out, "feed_length_mm", program->feed_length_mm);
    mill_put_number(out, "feed_time_s", 60 * program->feed_length_mm / program->feed_mm_min);
    mill_put_number(out, "chord_tolerance_mm", program->tolerance_mm);
    mill_put_number(out, "tool_from_x_mm", program->from_x_mm);
    mill_put_number(out, "tool_to_x_mm", program->to_x_mm);
}
