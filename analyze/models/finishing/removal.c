#include "analyze/models/finishing/removal.h"

#include <math.h>

#include "analyze/math/solve.h"

/* The paper takes the thrust as half the tangential force. */
#define RESULTANT_PER_TANGENTIAL sqrt(1.25)
enum { FIRST, NEXT, PASSES, SECTION_POINTS = 400 };

struct grooves {
    double section_mm2[PASSES], radius_mm;
};

/* Over the root of the height, in which a round bottom is smooth. */
static double area_per_root_mm(double root, void *outline)
{
    return 2 * root * mill_outline_stepover_mm(outline, root * root);
}

static double area_below_mm2(struct mill_outline outline, double height_mm)
{
    return height_mm > 0 ? mill_integral(area_per_root_mm, &outline, 0, sqrt(height_mm)) : 0;
}

/* Above the scallop, a later pass takes a strip one stepover wide. */
static struct grooves exact_grooves(const struct mill_passes *passes, double depth_mm)
{
    double scallop_mm = fmin(passes->scallop_mm, depth_mm);
    return (struct grooves){
        { area_below_mm2(passes->outline, depth_mm),
          area_below_mm2(passes->outline, scallop_mm) + passes->stepover_mm * (depth_mm - scallop_mm) },
        mill_posture_top_radius_mm(&passes->posture, depth_mm),
    };
}

static double published_radius_mm(const struct mill_posture *posture, double depth_mm)
{
    double corner_mm = posture->shape.corner_radius_mm;
    return posture->shape.diameter_mm / 2 - corner_mm +
           sqrt(corner_mm * corner_mm - pow((corner_mm - depth_mm) * cos(posture->inclination_rad), 2));
}

static double published_half_width_mm(const struct mill_posture *posture, double depth_mm)
{
    double corner_mm = posture->shape.corner_radius_mm;
    double ahead_mm =
        posture->shape.diameter_mm / 2 - corner_mm + (corner_mm - depth_mm) * sin(posture->inclination_rad);
    return sqrt(fmax(0, pow(published_radius_mm(posture, depth_mm), 2) - ahead_mm * ahead_mm));
}

/* For a ball the paper is exact. A filleted cutter's groove it takes for half an ellipse. */
static enum mill_status publish_grooves(const struct mill_passes *passes, double depth_mm,
                                        struct grooves *grooves, struct mill_error *err)
{
    const struct mill_posture *posture = &passes->posture;
    if (depth_mm > posture->shape.corner_radius_mm)
        return MILL_FAIL(
            err, MILL_EDATA,
            "the published method needs an ap within corner_radius; lower ap, or use the exact method");
    grooves->radius_mm = published_radius_mm(posture, depth_mm);
    if (posture->shape.corner_radius_mm == posture->shape.diameter_mm / 2)
        return MILL_OK;
    double half_width_mm = published_half_width_mm(posture, depth_mm);
    double share = published_half_width_mm(posture, fmin(passes->scallop_mm, depth_mm)) / half_width_mm;
    grooves->section_mm2[FIRST] = M_PI * half_width_mm * depth_mm / 2;
    grooves->section_mm2[NEXT] = grooves->section_mm2[FIRST] -
                                 half_width_mm * depth_mm * (acos(share) - share * sqrt(1 - share * share));
    return MILL_OK;
}

static void put_passes(json_t *out, const char *name, const char *unit, const double sections_mm2[PASSES],
                       double per_mm2)
{
    for (size_t pass = 0; pass < PASSES; pass++) {
        char key[64];
        mill_format(key, sizeof key, "%s_%s_%s", name, pass == FIRST ? "first" : "next", unit);
        mill_put_number(out, key, sections_mm2[pass] * per_mm2);
    }
}

static void put_section(json_t *section, const struct mill_passes *passes, double depth_mm)
{
    double reach_mm =
        1.1 * mill_outline_stepover_mm(&passes->outline, depth_mm) * (passes->outline.axis_y == 0 ? 0.5 : 1);
    for (int i = 0; i <= SECTION_POINTS; i++) {
        double across_mm = (2 * reach_mm + passes->stepover_mm) * i / SECTION_POINTS - reach_mm;
        double first_mm = fmin(depth_mm, mill_outline_height_mm(&passes->outline, across_mm));
        mill_append_number(section, "across_mm", across_mm);
        mill_append_number(section, "first_mm", first_mm);
        mill_append_number(
            section, "next_mm",
            fmin(first_mm, mill_outline_height_mm(&passes->outline, across_mm - passes->stepover_mm)));
    }
}

enum mill_status mill_removal_predict(const struct mill_conditions *conditions, bool with_curves, json_t *out,
                                      struct mill_notes *notes, struct mill_error *err)
{
    struct mill_passes passes;
    struct mill_speeds speeds;
    MILL_TRY(mill_passes_from_conditions(conditions, MILL_KEY_NONE, &passes, err));
    MILL_TRY(mill_require(conditions, MILL_KEY_AP, err));
    MILL_TRY(mill_require_feed(conditions, err));
    MILL_TRY(mill_speeds_from_conditions(conditions, NAN, &speeds, err));
    if (passes.outline.curvature != 0)
        return MILL_FAIL(err, MILL_EDATA, "removal is modelled for a flat surface; leave surface_radius out");
    double depth_mm = mill_number_of(conditions, MILL_KEY_AP);
    if (passes.scallop_mm > depth_mm)
        return MILL_FAIL(err, MILL_EDATA,
                         "the scallop (%.4g mm) is higher than ap, so material is left standing; lower "
                         "scallop or stepover",
                         passes.scallop_mm);
    struct grooves grooves = exact_grooves(&passes, depth_mm);
    if (mill_is(conditions, MILL_KEY_METHOD, "published"))
        MILL_TRY(publish_grooves(&passes, depth_mm, &grooves, err));

    double feed_mm_s = speeds.feed_mm_min / 60;
    double power_w_mm2 = mill_number_of(conditions, MILL_KEY_KM) * feed_mm_s;
    double torque_n_m_mm2 = power_w_mm2 / (2 * M_PI * speeds.rpm / 60);
    if (isnan(torque_n_m_mm2))
        mill_note(notes, MILL_NOTE_RESULTS_UNKNOWN,
                  "some results are unknown; for all of them give km and rpm");
    mill_put_text(out, "method", mill_text_of(conditions, MILL_KEY_METHOD));
    mill_put_number(out, "stepover_mm", passes.stepover_mm);
    mill_put_number(out, "scallop_um", 1000 * passes.scallop_mm);
    put_passes(out, "section", "mm2", grooves.section_mm2, 1);
    put_passes(out, "mrr", "mm3_s", grooves.section_mm2, feed_mm_s);
    put_passes(out, "power", "w", grooves.section_mm2, power_w_mm2);
    put_passes(out, "torque", "n_m", grooves.section_mm2, torque_n_m_mm2);
    put_passes(out, "force", "n", grooves.section_mm2,
               RESULTANT_PER_TANGENTIAL * 1000 * torque_n_m_mm2 / grooves.radius_mm);
    if (with_curves)
        put_section(mill_put_object(out, "section"), &passes, depth_mm);
    return MILL_OK;
}
