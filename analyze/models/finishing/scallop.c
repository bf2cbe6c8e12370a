#include "analyze/models/finishing/scallop.h"

#include <math.h>

enum { PROFILE_PASSES = 3 };

enum mill_status mill_passes_at_stepover(const struct mill_posture *posture, double stepover_mm,
                                         struct mill_passes *passes, struct mill_error *err)
{
    *passes = (struct mill_passes){ *posture, mill_outline_exact(posture), stepover_mm, NAN, true };
    passes->scallop_mm = mill_outline_scallop_mm(&passes->outline, passes->stepover_mm);
    if (!(passes->scallop_mm <= passes->posture.cutter.diameter_mm))
        return MILL_FAIL(err, MILL_EDATA,
                         "stepover (%g mm) leaves material standing between the passes of this diameter (%g "
                         "mm)%s; lower it",
                         passes->stepover_mm, passes->posture.cutter.diameter_mm,
                         passes->outline.curvature != 0 ? " on this surface_radius" : "");
    return MILL_OK;
}

enum mill_status mill_passes_at_scallop(const struct mill_posture *posture, double scallop_mm,
                                        struct mill_passes *passes, struct mill_error *err)
{
    *passes = (struct mill_passes){ *posture, mill_outline_exact(posture), NAN, scallop_mm, false };
    if (passes->scallop_mm > passes->posture.cutter.diameter_mm / 2)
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

double mill_passes_height_mm(const struct mill_passes *passes, double across_mm)
{
    double pitch_mm = mill_outline_arc_mm(&passes->outline, passes->stepover_mm);
    across_mm -= pitch_mm * floor(across_mm / pitch_mm);
    return fmin(mill_outline_height_mm(&passes->outline, across_mm),
                mill_outline_height_mm(&passes->outline, across_mm - pitch_mm));
}

struct mill_passes_review mill_passes_review(const struct mill_passes *passes, struct mill_notes *notes)
{
    struct mill_outline ellipse = mill_outline_ellipse(&passes->posture);
    struct mill_passes_review review = { .gouge_mm = mill_outline_gouge_mm(&passes->outline) };
    if (passes->is_from_stepover) {
        review.ellipse_mm = mill_outline_scallop_mm(&ellipse, passes->stepover_mm);
        review.ellipse_error_percent = 100 * (review.ellipse_mm / passes->scallop_mm - 1);
    } else {
        review.ellipse_mm = mill_outline_stepover_mm(&ellipse, passes->scallop_mm);
        review.ellipse_error_percent = 100 * (review.ellipse_mm / passes->stepover_mm - 1);
    }
    if (review.gouge_mm > 0)
        mill_note(notes, MILL_NOTE_GOUGING,
                  "the tool gouges: the surface is tighter than its outline, and is cut too deep; raise "
                  "lead, or use a smaller diameter");
    return review;
}

void mill_scallop_trace(const struct mill_passes *passes,
                        struct mill_scallop_point profile[MILL_SCALLOP_POINTS])
{
    struct mill_passes approximate = *passes;
    approximate.outline = mill_outline_ellipse(&passes->posture);
    double pitch_mm = mill_outline_arc_mm(&passes->outline, passes->stepover_mm);
    for (int i = 0; i < MILL_SCALLOP_POINTS; i++) {
        double across_mm = PROFILE_PASSES * pitch_mm * i / (MILL_SCALLOP_POINTS - 1);
        profile[i] = (struct mill_scallop_point){ across_mm, mill_passes_height_mm(passes, across_mm),
                                                  mill_passes_height_mm(&approximate, across_mm) };
    }
}
