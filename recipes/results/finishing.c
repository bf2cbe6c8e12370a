#include "recipes/results/finishing.h"

#include <math.h>

#include "base/text.h"

void mill_passes_put(json_t *out, const struct mill_passes *passes, const struct mill_passes_review *review)
{
    mill_put_number(out, "scallop_um", 1000 * passes->scallop_mm);
    mill_put_number(out, "stepover_mm", passes->stepover_mm);
    if (passes->is_from_stepover)
        mill_put_number(out, "ellipse_scallop_um", 1000 * review->ellipse_mm);
    else
        mill_put_number(out, "ellipse_stepover_mm", review->ellipse_mm);
    mill_put_number(out, "ellipse_error_percent", review->ellipse_error_percent);
    mill_put_number(out, "inclination_deg", passes->posture.inclination_rad * 180 / M_PI);
    mill_put_flag(out, "gouges", review->gouge_mm > 0);
    mill_put_number(out, "gouge_um", 1000 * review->gouge_mm);
}

void mill_scallop_profile_put(json_t *out, const struct mill_scallop_point profile[MILL_SCALLOP_POINTS])
{
    json_t *curves = mill_put_object(out, "profile");
    for (size_t i = 0; i < MILL_SCALLOP_POINTS; i++) {
        mill_append_number(curves, "across_mm", profile[i].across_mm);
        mill_append_number(curves, "height_um", 1000 * profile[i].height_mm);
        mill_append_number(curves, "ellipse_um", 1000 * profile[i].ellipse_mm);
    }
}

void mill_orientation_put(json_t *out, const struct mill_orientation *orientation,
                          const struct mill_passes *passes)
{
    mill_put_number(out, "inclination_deg", orientation->inclination_deg);
    mill_put_number(out, "stepover_mm", passes->stepover_mm);
    mill_put_number(out, "scallop_um", 1000 * passes->scallop_mm);
    mill_put_number(out, "feed_interval_mm", orientation->feed_interval_mm);
    mill_put_number(out, "feed_mark_um", 1000 * orientation->feed_mark_mm);
    mill_put_number(out, "friction_distance_mm", orientation->friction_distance_mm);
    mill_put_number(out, "contact_arc_mm", orientation->contact_arc_mm);
    mill_put_number(out, "max_speed_m_min", orientation->max_speed_m_min);
    mill_put_number(out, "mean_chip_mm", orientation->mean_chip_mm);
}

void mill_corner_put(json_t *out, const struct mill_corner_point edge[MILL_CORNER_POINTS])
{
    json_t *curves = mill_put_object(out, "edge");
    for (size_t i = 0; i < MILL_CORNER_POINTS; i++) {
        mill_append_number(curves, "angle_deg", edge[i].angle_deg);
        mill_append_number(curves, "friction_distance_mm", edge[i].friction_distance_mm);
        mill_append_number(curves, "speed_m_min", edge[i].speed_m_min);
    }
}

static void put_both_passes(json_t *out, const char *name, const char *unit,
                            const double values[MILL_PASS_KINDS])
{
    for (size_t pass = 0; pass < MILL_PASS_KINDS; pass++) {
        char key[64];
        mill_format(key, sizeof key, "%s_%s_%s", name, pass == MILL_FIRST_PASS ? "first" : "next", unit);
        mill_put_number(out, key, values[pass]);
    }
}

void mill_removal_put(json_t *out, const struct mill_removal_cut *cut, const struct mill_removal *removal)
{
    mill_put_text(out, "method", cut->is_published ? "published" : "exact");
    mill_put_number(out, "stepover_mm", cut->passes.stepover_mm);
    mill_put_number(out, "scallop_um", 1000 * cut->passes.scallop_mm);
    put_both_passes(out, "section", "mm2", removal->section_mm2);
    put_both_passes(out, "mrr", "mm3_s", removal->mrr_mm3_s);
    put_both_passes(out, "power", "w", removal->power_w);
    put_both_passes(out, "torque", "n_m", removal->torque_n_m);
    put_both_passes(out, "force", "n", removal->force_n);
}

void mill_groove_put(json_t *out, const struct mill_groove_point section[MILL_GROOVE_POINTS])
{
    json_t *curves = mill_put_object(out, "section");
    for (size_t i = 0; i < MILL_GROOVE_POINTS; i++) {
        mill_append_number(curves, "across_mm", section[i].across_mm);
        mill_append_number(curves, "first_mm", section[i].first_mm);
        mill_append_number(curves, "next_mm", section[i].next_mm);
    }
}
