#include "recipes/predict/models.h"

#include <math.h>

#include "analyze/models/bands.h"
#include "analyze/models/finishing/orientation.h"
#include "analyze/models/finishing/removal.h"
#include "analyze/models/paths/trochoid.h"
#include "analyze/models/power.h"
#include "recipes/figures/forces.h"
#include "recipes/keys/model_choice.h"
#include "recipes/predict/case_figures.h"

static enum mill_status find_cut(const struct mill_case *one, struct mill_cut *cut,
                                 struct mill_force_model *model, struct mill_error *err)
{
    *model = mill_force_model_of(&one->conditions, one->calibration);
    MILL_TRY(mill_cut_from_conditions(&one->conditions, NAN, cut, err));
    mill_cut_take_exponents(cut, model);
    return MILL_OK;
}

static enum mill_status find_forces(const struct mill_case *one, struct mill_prediction *prediction,
                                    struct mill_notes *notes, struct mill_error *err)
{
    const struct mill_conditions *conditions = &one->conditions;
    struct mill_cut cut;
    struct mill_force_model model;
    double k[MILL_COEFFICIENTS];
    MILL_TRY(find_cut(one, &cut, &model, err));
    if (isnan(cut.helix_deg))
        return mill_require(conditions, MILL_KEY_HELIX, err);
    MILL_TRY(mill_coefficients_for(conditions, &model, k, notes, err));
    if (isnan(k[MILL_KAC]))
        mill_note(notes, MILL_NOTE_NO_Z_AXIS,
                  "there is no kac or kae, so z is unknown and the resultant is over x and y");
    if (mill_number_of(conditions, MILL_KEY_LEAD) != 0 || mill_number_of(conditions, MILL_KEY_TILT) != 0)
        mill_note(notes, MILL_NOTE_MODEL_APPROXIMATE, MILL_UPRIGHT_WARNING);
    if (isnan(cut.rpm))
        mill_note(notes, MILL_NOTE_RESULTS_UNKNOWN,
                  "there is no rpm or cutting_speed, so power and removal rate are unknown");
    if (cut.operation == MILL_PLUNGE && mill_number_of(conditions, MILL_KEY_RUNOUT) > 0)
        mill_note(notes, MILL_NOTE_RUNOUT_NOT_MODELLED,
                  "runout is not modelled for a plunge, whose chip it does not change");
    return mill_predict(
        &cut, k, (struct mill_measurement_band){ MILL_AXES, mill_number_of(conditions, MILL_KEY_BANDWIDTH) },
        prediction, err);
}

static enum mill_status draw_forces(struct mill_figure *figure, const struct mill_case *one,
                                    const json_t *result, struct mill_error *err)
{
    (void)result;
    struct mill_prediction prediction = { 0 };
    MILL_TRY(find_forces(one, &prediction, NULL, err));
    if (prediction.cycle.count > 0)
        mill_figure_cycle(figure, "forces", "", NULL, &prediction);
    else
        mill_figure_revolution(figure, "forces", "", NULL, &prediction.revolution);
    return MILL_OK;
}

static bool find_uncertainty(const struct mill_case *one, bool with_peak, json_t *out,
                             struct mill_uncertainty *uncertainty)
{
    struct mill_cut cut;
    struct mill_error ignored = { "" };
    double k[MILL_COEFFICIENTS];
    struct mill_force_model model;
    const struct mill_conditions *conditions = &one->conditions;
    if (find_cut(one, &cut, &model, &ignored) != MILL_OK ||
        mill_coefficients_for(conditions, &model, k, NULL, &ignored) != MILL_OK)
        return false;
    mill_put_extrapolation(out, one->calibration, &cut);
    return mill_uncertainty_find(
        one->calibration, &cut, k,
        (struct mill_measurement_band){ MILL_AXES, mill_number_of(conditions, MILL_KEY_BANDWIDTH) },
        with_peak, uncertainty);
}

static void add_force_bands(const struct mill_case *one, json_t *out)
{
    struct mill_uncertainty uncertainty;
    if (!find_uncertainty(one, true, out, &uncertainty))
        return;
    struct mill_force_summary summary = { .max_resultant_n = mill_get_number(out, "max_resultant_n"),
                                          .mean_resultant_n = mill_get_number(out, "mean_resultant_n") };
    for (size_t axis = 0; axis < MILL_AXES; axis++)
        summary.mean_n[axis] = mill_number_in(mill_get(out, "mean_n"), axis);
    double power_w = mill_get_number(out, "cutting_power_w");
    json_t *bands = mill_put_object(out, "bands");
    mill_bands_put_forces(bands, one->calibration, &uncertainty, &summary);
    json_decref(mill_bands_put_power(bands, one->calibration, NULL, &uncertainty,
                                     (struct mill_power_parts){ "cutting_power_w", NAN, power_w, power_w }));
}

static void add_power_bands(const struct mill_case *one, const struct mill_power_model *model, json_t *out)
{
    struct mill_uncertainty uncertainty;
    if (!find_uncertainty(one, false, out, &uncertainty))
        return;
    json_t *bands = mill_put_object(out, "bands");
    for (int in_cut = 0; in_cut < 2; in_cut++) {
        const char *key = in_cut ? "in_cut_power_w" : "power_w";
        double total_w = mill_get_number(out, key);
        json_t *shifts = mill_bands_put_power(
            bands, one->calibration, model, &uncertainty,
            (struct mill_power_parts){ key, mill_programmed_rpm(&one->conditions),
                                       total_w - mill_get_number(out, "idle_w"), total_w });
        if (mill_is(&one->conditions, MILL_KEY_POWER_BASIS, "cycle") != in_cut)
            json_object_set(out, "power_shifts", shifts);
        json_decref(shifts);
    }
}

static enum mill_status predict_forces(const struct mill_case *one, bool with_curves, json_t *out,
                                       struct mill_notes *notes, struct mill_error *err)
{
    struct mill_prediction prediction = { 0 };
    MILL_TRY(find_forces(one, &prediction, notes, err));
    mill_prediction_put(out, &prediction);
    json_t *curves = with_curves && prediction.cycle.count > 0 && isfinite(prediction.times.cycle_s)
                         ? mill_put_object(out, "along_path")
                         : NULL;
    for (size_t i = 0; curves && i < prediction.cycle.count; i++) {
        const struct mill_cycle_point *point = &prediction.cycle.points[i];
        mill_append_number(curves, "time_s", point->time_s);
        mill_append_number(curves, "mean_fx_n", point->mean_n[0]);
        mill_append_number(curves, "mean_fy_n", point->mean_n[1]);
        mill_append_number(curves, "mean_fz_n", point->mean_n[2]);
        mill_append_number(curves, "max_resultant_n", point->peak_n);
    }
    if (one->calibration)
        add_force_bands(one, out);
    return MILL_OK;
}

static enum mill_status predict_power(const struct mill_case *one, bool with_curves, json_t *out,
                                      struct mill_notes *notes, struct mill_error *err)
{
    (void)with_curves;
    const struct mill_conditions *conditions = &one->conditions;
    struct mill_force_model force_model;
    struct mill_power_model model;
    struct mill_cut cut;
    double cutting_w = NAN;
    double idle_w = NAN;
    MILL_TRY(find_cut(one, &cut, &force_model, err));
    MILL_TRY(mill_cutting_power(&cut, conditions, &force_model, &cutting_w, notes, err));
    MILL_TRY(mill_power_model_of(conditions, one->idle, &model, err));
    MILL_TRY(mill_idle_power(&model.idle, cut.rpm, &idle_w, notes, err));
    if (isnan(idle_w)) {
        mill_note(notes, MILL_NOTE_NO_IDLE_MODEL,
                  "there is no idle power, so it is taken as 0; give idle, or --calibration FILE");
        idle_w = 0;
    }
    double net_w = cutting_w / model.efficiency.value;
    double in_cut_w = idle_w + net_w / mill_cut_duty(&cut);
    double mrr_mm3_s = mill_cut_mrr_mm3_s(&cut);
    mill_put_number(out, "mrr_mm3_s", mrr_mm3_s);
    mill_put_number(out, "power_w", idle_w + net_w);
    mill_put_number(out, "idle_w", idle_w);
    mill_put_number(out, "in_cut_power_w", in_cut_w);
    mill_put_number(out, "cycle_cutting_power_w", cutting_w);
    mill_put_number(out, "specific_energy_j_mm3", (idle_w + net_w) / mrr_mm3_s);
    mill_put_text(out, "power_basis", mill_text_of(conditions, MILL_KEY_POWER_BASIS));
    mill_put_number(out, "mrr_per_power_mm3_j",
                    mrr_mm3_s /
                        (mill_is(conditions, MILL_KEY_POWER_BASIS, "cycle") ? idle_w + net_w : in_cut_w));
    mill_put_number(out, "cycle_s", mill_cut_times(&cut).cycle_s);
    mill_put_number(out, "cutting_s", mill_cut_times(&cut).cutting_s);
    if (one->calibration)
        add_power_bands(one, &model, out);
    return MILL_OK;
}

const struct mill_model mill_model_forces = {
    NULL,
    draw_forces,
    "mean_n.x mean_n.y mean_n.z max_resultant_n bands.max_resultant_n.low bands.max_resultant_n.high "
    "mean_torque_n_m cutting_power_w mrr_mm3_s extrapolated",
    "max_resultant_n mean_resultant_n cutting_power_w mrr_mm3_s",
    false,
    false,
    predict_forces,
};

static enum mill_status draw_power(struct mill_figure *figure, const struct mill_case *one,
                                   const json_t *result, struct mill_error *err)
{
    (void)one;
    (void)err;
    double cycle_s = fmax(mill_get_number(result, "cycle_s"), 0) > 0 ? mill_get_number(result, "cycle_s") : 1;
    double cutting_s = fmin(cycle_s, mill_get_number(result, "cutting_s"));
    mill_figure_start(figure, "power", (struct mill_figure_layout){ MILL_FIGURE_WIDTH_PX, 360, 1, 1, false },
                      "");
    mill_figure_panel(figure, "Time in a cycle [s]", "Mean power [W]");
    mill_figure_command(figure, "set autoscale xfix\nset yrange [0:%g]",
                        1.1 * mill_get_number(result, "in_cut_power_w"));
    mill_figure_series(figure, MILL_LINE, MILL_BLUE, "in the cut, then idle");
    const double times_s[] = { 0, cutting_s, cutting_s, cycle_s };
    for (size_t i = 0; i < MILL_COUNT(times_s); i++)
        mill_figure_point(figure, times_s[i], mill_get_number(result, i < 2 ? "in_cut_power_w" : "idle_w"));
    mill_figure_series(figure, MILL_DASHED_LINE, MILL_ORANGE, "over the cycle");
    for (int end = 0; end < 2; end++)
        mill_figure_point(figure, end * cycle_s, mill_get_number(result, "power_w"));
    return MILL_OK;
}

const struct mill_model mill_model_power = {
    NULL,
    draw_power,
    "mrr_mm3_s idle_w in_cut_power_w power_w mrr_per_power_mm3_j spg bands.spg.low bands.spg.high "
    "extrapolated",
    "power_w mrr_mm3_s mrr_per_power_mm3_j spg",
    true,
    false,
    predict_power,
};

const struct mill_model mill_model_trochoid = {
    mill_trochoid_predict,
    mill_draw_trochoid,
    "length_mm cycle_s cooling_s mrr_mm3_s max_chip_mm max_engagement_deg waviness_entry_um waviness_exit_um",
    "mrr_mm3_s max_chip_mm cooling_s length_mm waviness_entry_um waviness_exit_um",
    false,
    false,
    NULL,
};

const struct mill_model mill_model_scallop = {
    mill_scallop_predict,
    mill_draw_scallop,
    "scallop_um ellipse_scallop_um ellipse_error_percent gouge_um",
    "scallop_um ellipse_error_percent",
    false,
    true,
    NULL,
};

const struct mill_model mill_model_stepover = {
    mill_stepover_predict,
    mill_draw_scallop,
    "stepover_mm ellipse_stepover_mm ellipse_error_percent gouge_um",
    "stepover_mm ellipse_error_percent",
    false,
    false,
    NULL,
};

const struct mill_model mill_model_orientation = {
    mill_orientation_predict,
    mill_draw_orientation,
    "inclination_deg stepover_mm feed_interval_mm friction_distance_mm contact_arc_mm max_speed_m_min "
    "mean_chip_mm",
    "stepover_mm feed_interval_mm friction_distance_mm contact_arc_mm max_speed_m_min mean_chip_mm",
    false,
    false,
    NULL,
};

const struct mill_model mill_model_removal = {
    mill_removal_predict,
    mill_draw_removal,
    "stepover_mm mrr_first_mm3_s mrr_next_mm3_s power_next_w force_first_n force_next_n",
    "mrr_next_mm3_s mrr_first_mm3_s force_next_n force_first_n",
    false,
    false,
    NULL,
};

enum mill_status mill_model_predict(const struct mill_model *model, const struct mill_case *one,
                                    bool with_curves, json_t *out, struct mill_notes *notes,
                                    struct mill_error *err)
{
    if (model->predict_calibrated)
        return model->predict_calibrated(one, with_curves, out, notes, err);
    return model->predict(&one->conditions, with_curves, out, notes, err);
}
