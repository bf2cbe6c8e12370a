#include <math.h>

#include "analyze/models/predict.h"
#include "cli/command.h"
#include "formats/study/calibration_file.h"
#include "formats/study/sheet.h"
#include "formats/views/gnuplot.h"
#include "formats/views/text_view.h"
#include "recipes/figures.h"

static enum mill_status predict(struct mill_conditions conditions, const json_t *calibration,
                                struct mill_prediction *prediction, json_t *warnings, struct mill_error *err)
{
    if (calibration) {
        const json_t *material = NULL;
        MILL_TRY(mill_calibration_find(calibration, &conditions, &material, err));
        mill_calibration_apply(material, &conditions);
        if (json_is_true(mill_get(calibration, "simulated")))
            mill_warn(warnings, "the calibration comes from simulated data");
        if (json_is_true(mill_get(material, "unphysical")))
            mill_warn(warnings,
                      "the calibration is marked as unphysical; calibrate again and heed its warnings");
    }
    struct mill_cut cut;
    double k[MILL_COEFFICIENTS];
    MILL_TRY(mill_cut_from_conditions(&conditions, NAN, &cut, err));
    MILL_TRY(mill_require(&conditions, MILL_KEY_HELIX, err));
    MILL_TRY(mill_coefficients_from_conditions(&conditions, k, warnings, err));
    if (isnan(k[MILL_KAC]))
        mill_warn(warnings, "there is no kac or kae, so z is unknown and the resultant is over x and y");
    if (isnan(cut.rpm))
        mill_warn(warnings, "there is no rpm or cutting_speed, so power and removal rate are unknown");
    return mill_predict(&cut, k,
                        (struct mill_sight){ MILL_AXES, mill_number_of(&conditions, MILL_KEY_BANDWIDTH) },
                        prediction, err);
}

static enum mill_status predict_one(struct mill_call *call, const json_t *calibration, struct mill_error *err)
{
    const char *plot = mill_call_text(call, MILL_KEY_PLOT);
    if (plot)
        MILL_TRY(mill_figure_check_path(plot, err));
    struct mill_prediction prediction;
    MILL_TRY(predict(call->flags, calibration, &prediction, call->warnings, err));
    mill_prediction_put(call->result, &prediction);
    if (!plot)
        return MILL_OK;
    struct mill_figure figure;
    struct mill_error cause;
    mill_figure_revolution(&figure, "revolution", "", NULL, &prediction.revolution);
    if (mill_figure_draw(&figure, plot, &cause) != MILL_OK)
        mill_warn(call->warnings, "there is no figure: %s", cause.message);
    return MILL_OK;
}

static void predict_row(struct mill_call *call, const json_t *calibration, const struct mill_sheet_row *test,
                        json_t *row)
{
    const char *id = mill_text_of(&test->conditions, MILL_KEY_ID);
    json_t *warnings = json_array();
    struct mill_prediction prediction;
    struct mill_error cause;
    bool failed = predict(test->conditions, calibration, &prediction, warnings, &cause) != MILL_OK;
    mill_put_text(row, "id", id);
    mill_put_text(row, "error", failed ? cause.message : NULL);
    if (failed)
        mill_warn(call->warnings, "test %s (line %llu) could not be evaluated: %s", id,
                  (unsigned long long)test->line, cause.message);
    else
        mill_prediction_put(row, &prediction);
    call->is_incomplete |= failed;
    mill_put(row, "extra", json_deep_copy(test->extra));
    mill_warn_all(call->warnings, "", warnings);
    mill_put(row, "warnings", warnings);
}

static enum mill_status predict_sheet(struct mill_call *call, const json_t *calibration,
                                      struct mill_error *err)
{
    static const struct mill_column columns[] = {
        { "id", NULL },
        { "mean_n.x", NULL },
        { "mean_n.y", NULL },
        { "mean_n.z", NULL },
        { "max_resultant_n", NULL },
        { "mean_torque_n_m", NULL },
        { "cutting_power_w", NULL },
        { "mrr_mm3_s", NULL },
    };
    if (mill_has(&call->flags, MILL_KEY_PLOT))
        return MILL_FAIL(err, MILL_EUSAGE,
                         "--plot draws one cut; for a sheet's figures use 'millscope report'");
    struct mill_sheet sheet;
    MILL_TRY(mill_sheet_read(call->operands[0], &call->flags, &sheet, call->warnings, err));
    json_t *rows = mill_put_array(call->result, "rows");
    for (size_t i = 0; i < sheet.count; i++)
        predict_row(call, calibration, &sheet.rows[i], mill_append_object(rows));
    mill_sheet_free(&sheet);
    mill_text_view_table(&call->text, &(struct mill_table){ rows, columns, MILL_COUNT(columns) });
    return MILL_OK;
}

static enum mill_status run(struct mill_call *call, struct mill_error *err)
{
    json_t *calibration = NULL;
    if (mill_has(&call->flags, MILL_KEY_CALIBRATION))
        MILL_TRY(mill_calibration_read(mill_call_text(call, MILL_KEY_CALIBRATION), &calibration, err));
    enum mill_status status =
        call->operands[0] ? predict_sheet(call, calibration, err) : predict_one(call, calibration, err);
    json_decref(calibration);
    return status;
}

const struct mill_command mill_command_predict_forces = {
    .name = "predict forces",
    .usage = "[SHEET]",
    .summary = "Predict the forces, torque and power of a cut",
    .description = "Predicts one revolution of a flat, ball or filleted cutter, as forces on the tool. "
                   "Coefficients come from flags or from --calibration. With a sheet it predicts every row, "
                   "and flags fill the empty cells.",
    .example = "predict forces --diameter 12 --flutes 3 --helix 45 --rpm 4500 --feed-per-tooth 0.08 \\\n"
               "    --ap 6 --ae 3 --direction down --ktc 905 --krc 570 --kac 285 --kte 13 --kre 12 --kae 1",
    .operands_max = 1,
    .groups = MILL_GROUP_BIT(CUT) | MILL_GROUP_BIT(TOOL) | MILL_GROUP_BIT(MATERIAL),
    .keys =
        (const enum mill_key_id[]){ MILL_KEY_BANDWIDTH, MILL_KEY_CALIBRATION, MILL_KEY_PLOT, MILL_KEY_NONE },
    .run = run,
};
