/* The model of a trochoidal path. */
#include <math.h>

#include "recipes/keys/path.h"
#include "recipes/keys/speeds.h"
#include "recipes/predict/case_figures.h"
#include "recipes/results/paths.h"

static enum mill_status predict_trochoid(const struct mill_case *one, struct mill_case_output output,
                                         struct mill_notes *notes, struct mill_error *err)
{
    const struct mill_conditions *conditions = &one->conditions;
    struct mill_trochoidal_cut cut = { .ap_mm = mill_number_of(conditions, MILL_KEY_AP) };
    MILL_TRY(mill_path_of(conditions, &cut.path, err));
    MILL_TRY(mill_speeds_of(conditions, NAN, &cut.speeds, err));
    MILL_TRY(mill_engagement_trace(&cut.path, &cut.engagement, err));
    if (isnan(cut.speeds.feed_mm_min * cut.speeds.feed_per_tooth_mm * cut.ap_mm))
        mill_note(notes, MILL_NOTE_RESULTS_UNKNOWN,
                  "some results are unknown; for all of them give ap, flutes, rpm and a feed");
    if (one->chosen.runout.length_mm > 0)
        mill_note(notes, MILL_NOTE_RUNOUT_NOT_MODELLED,
                  "chip and waviness are for a tool with no runout; 'report' gives the marks with it");

    struct mill_trochoid trochoid = mill_trochoid_predict(&cut);
    mill_trochoid_put(output.result, &trochoid);
    if (output.wants_curves) {
        struct mill_trochoid_curves curves;
        mill_trochoid_trace(&cut, &curves);
        mill_trochoid_curves_put(output.result, &curves);
    }
    return MILL_OK;
}

const struct mill_model mill_model_trochoid = {
    .predict = predict_trochoid,
    .keys = &mill_keys_of_trochoid,
    .draw = mill_draw_trochoid,
    .shown = "length_mm cycle_s cooling_s mrr_mm3_s max_chip_mm max_engagement_deg waviness_entry_um "
             "waviness_exit_um",
    .drawn = "mrr_mm3_s max_chip_mm cooling_s length_mm waviness_entry_um waviness_exit_um",
};
