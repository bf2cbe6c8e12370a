#include "analyze/models/finishing/scallop.h"

#include <math.h>

enum { PROFILE_PASSES = 3, PROFILE_POINTS = 300 };

static enum mill_status find_scallop(const struct mill_conditions *conditions, struct mill_passes *passes,
                                     struct mill_error *err)
{
    MILL_TRY(mill_require(conditions, MILL_KEY_STEPOVER, err));
    passes->stepover_mm = mill_number_of(conditions, MILL_KEY_STEPOVER);
    passes->scallop_mm = mill_outline_scallop_mm(&passes->outline, passes->stepover_mm);
    if (!(passes->scallop_mm <= passes->posture.shape.diameter_mm))
        return MILL_FAIL(err, MILL_EDATA,
                         "stepover (%g mm) leaves material standing between the passes of this diameter (%g "
                         "mm)%s; lower it",
                         passes->stepover_mm, passes->posture.shape.diameter_mm,
                         passes->outline.curvature != 0 ? " on this surface_radius" : "");
    return MILL_OK;
}

static enum mill_status find_stepover(const struct mill_conditions *conditions, struct mill_passes *passes,
                                      struct mill_error *err)
{
    MILL_TRY(mill_require(conditions, MILL_KEY_SCALLOP, err));
    passes->scallop_mm = mill_number_of(conditions, MILL_KEY_SCALLOP);
    if (passes->scallop_mm > passes->posture.shape.diameter_mm / 2)
        return MILL_FAIL(
            err, MILL_EDATA,
            "scallop (%g mm) is more than half the diameter; give it in mm, or write its unit, as in 10um",
            passes->scallop_mm);
    passes->stepover_mm = mill_outline_stepover_mm(&passes->outline, passes->scallop_mm);
    if (isnan(passes->stepover_mm))
        return MILL_FAIL(err, MILL_EDATA,
                         "the tool fills a surface_radius of %g mm, so no stepover leaves this scallop; "
                         "lower scallop or diameter",
                         1 / passes->outline.curvature);
    return MILL_OK;
}

enum mill_status mill_passes_from_conditions(const struct mill_conditions *conditions, enum mill_key_id given,
                                             struct mill_passes *passes, struct mill_error *err)
{
    MILL_TRY(mill_posture_from_conditions(conditions, &passes->posture, err));
    passes->outline = mill_outline_exact(&passes->posture);
    if (given == MILL_KEY_NONE &&
        mill_has(conditions, MILL_KEY_STEPOVER) == mill_has(conditions, MILL_KEY_SCALLOP))
        return MILL_FAIL(err, MILL_EDATA, "give either scallop or stepover, as the other follows from it");
    bool from_stepover =
        given == MILL_KEY_NONE ? mill_has(conditions, MILL_KEY_STEPOVER) : given == MILL_KEY_STEPOVER;
    return from_stepover ? find_scallop(conditions, passes, err) : find_stepover(conditions, passes, err);
}

double mill_passes_height_mm(const struct mill_passes *passes, double across_mm)
{
    double pitch_mm = mill_outline_arc_mm(&passes->outline, passes->stepover_mm);
    across_mm -= pitch_mm * floor(across_mm / pitch_mm);
    return fmin(mill_outline_height_mm(&passes->outline, across_mm),
                mill_outline_height_mm(&passes->outline, across_mm - pitch_mm));
}

static void put_profile(json_t *profile, const struct mill_passes *passes)
{
    struct mill_passes approximate = *passes;
    approximate.outline = mill_outline_ellipse(&passes->posture);
    double pitch_mm = mill_outline_arc_mm(&passes->outline, passes->stepover_mm);
    for (int i = 0; i <= PROFILE_POINTS; i++) {
        double across_mm = PROFILE_PASSES * pitch_mm * i / PROFILE_POINTS;
        mill_append_number(profile, "across_mm", across_mm);
        mill_append_number(profile, "height_um", 1000 * mill_passes_height_mm(passes, across_mm));
        mill_append_number(profile, "ellipse_um", 1000 * mill_passes_height_mm(&approximate, across_mm));
    }
}

static enum mill_status predict(const struct mill_conditions *conditions, enum mill_key_id given,
                                bool with_curves, json_t *out, struct mill_notes *notes,
                                struct mill_error *err)
{
    struct mill_passes passes;
    MILL_TRY(mill_passes_from_conditions(conditions, given, &passes, err));
    struct mill_outline ellipse = mill_outline_ellipse(&passes.posture);
    mill_put_number(out, "scallop_um", 1000 * passes.scallop_mm);
    mill_put_number(out, "stepover_mm", passes.stepover_mm);
    if (given == MILL_KEY_STEPOVER) {
        double scallop_mm = mill_outline_scallop_mm(&ellipse, passes.stepover_mm);
        mill_put_number(out, "ellipse_scallop_um", 1000 * scallop_mm);
        mill_put_number(out, "ellipse_error_percent", 100 * (scallop_mm / passes.scallop_mm - 1));
    } else {
        double stepover_mm = mill_outline_stepover_mm(&ellipse, passes.scallop_mm);
        mill_put_number(out, "ellipse_stepover_mm", stepover_mm);
        mill_put_number(out, "ellipse_error_percent", 100 * (stepover_mm / passes.stepover_mm - 1));
    }
    double gouge_mm = mill_outline_gouge_mm(&passes.outline);
    mill_put_number(out, "inclination_deg", passes.posture.inclination_rad * 180 / M_PI);
    mill_put_flag(out, "gouges", gouge_mm > 0);
    mill_put_number(out, "gouge_um", 1000 * gouge_mm);
    if (gouge_mm > 0)
        mill_note(notes, MILL_NOTE_GOUGING,
                  "the tool gouges: the surface is tighter than its outline, and is cut too deep; raise "
                  "lead, or use a smaller diameter");
    if (with_curves)
        put_profile(mill_put_object(out, "profile"), &passes);
    return MILL_OK;
}

enum mill_status mill_scallop_predict(const struct mill_conditions *conditions, bool with_curves, json_t *out,
                                      struct mill_notes *notes, struct mill_error *err)
{
    return predict(conditions, MILL_KEY_STEPOVER, with_curves, out, notes, err);
}

enum mill_status mill_stepover_predict(const struct mill_conditions *conditions, bool with_curves,
                                       json_t *out, struct mill_notes *notes, struct mill_error *err)
{
    return predict(conditions, MILL_KEY_SCALLOP, with_curves, out, notes, err);
}
