#include "analyze/models/predict.h"

#include <math.h>

#define INSTANT_RAD 1e-9
enum { RESULTANT = MILL_LOADS, MEASURES, ZOOMS = 4, ZOOM_POINTS = 8 };

struct model {
    const struct mill_edges *edges;
    const double *k;
    size_t axes;
};

struct extreme {
    double rotation_rad, value;
};

static void measures_at(const struct model *model, double rotation_rad, double measures[MEASURES])
{
    struct mill_unit_loads unit;
    mill_engine_at(model->edges, rotation_rad, INSTANT_RAD, &unit);
    mill_engine_combine(&unit, model->k, measures);
    double square = 0;
    for (size_t axis = 0; axis < model->axes; axis++)
        square += measures[axis] * measures[axis];
    measures[RESULTANT] = sqrt(square);
}

/* A straight tooth peaks at the very angle where it enters or leaves, which a grid misses. */
static double zoom_in(const struct model *model, size_t measure, double sign, struct extreme best)
{
    double step_rad = 2 * M_PI / MILL_ANGLES;
    for (int zoom = 0; zoom < ZOOMS; zoom++) {
        double centre_rad = best.rotation_rad;
        step_rad /= ZOOM_POINTS;
        for (int i = -ZOOM_POINTS; i <= ZOOM_POINTS; i++) {
            double measures[MEASURES];
            measures_at(model, centre_rad + i * step_rad, measures);
            if (sign * measures[measure] > sign * best.value)
                best = (struct extreme){ centre_rad + i * step_rad, measures[measure] };
        }
    }
    return best.value;
}

static void find_extremes(const struct model *model, double max[MEASURES], double min[MEASURES])
{
    struct extreme highest[MEASURES] = { 0 };
    struct extreme lowest[MEASURES] = { 0 };
    for (size_t angle = 0; angle < MILL_ANGLES; angle++) {
        /* Half a step off the grid, where no tooth of a slot enters or leaves. */
        double rotation_rad = 2 * M_PI * ((double)angle + 0.5) / MILL_ANGLES;
        double measures[MEASURES];
        measures_at(model, rotation_rad, measures);
        for (size_t i = 0; i < MEASURES; i++) {
            if (angle == 0 || measures[i] > highest[i].value)
                highest[i] = (struct extreme){ rotation_rad, measures[i] };
            if (angle == 0 || measures[i] < lowest[i].value)
                lowest[i] = (struct extreme){ rotation_rad, measures[i] };
        }
    }
    for (size_t i = 0; i < MEASURES; i++) {
        max[i] = zoom_in(model, i, 1, highest[i]);
        min[i] = zoom_in(model, i, -1, lowest[i]);
    }
}

static void predict_waveform(const struct model *model, size_t highest_harmonic,
                             struct mill_prediction *prediction)
{
    struct mill_force_summary *summary = &prediction->summary;
    mill_engine_revolution(model->edges, model->k, &prediction->revolution);
    prediction->revolution.axes = model->axes;
    for (size_t angle = 0; angle < MILL_ANGLES && model->axes < MILL_AXES; angle++)
        prediction->revolution.force_n[2][angle] = 0;
    mill_revolution_limit(&prediction->revolution, highest_harmonic);
    mill_revolution_summarize(&prediction->revolution, summary);

    double max[MEASURES];
    double min[MEASURES];
    find_extremes(model, max, min);
    prediction->max_torque_n_m = max[MILL_TORQUE];
    if (highest_harmonic < MILL_HARMONICS - 1)
        return;
    summary->max_resultant_n = max[RESULTANT];
    for (size_t axis = 0; axis < model->axes; axis++) {
        summary->max_n[axis] = max[axis];
        summary->min_n[axis] = min[axis];
        summary->peak_to_peak_n[axis] = max[axis] - min[axis];
    }
}

enum mill_status mill_predict(const struct mill_cut *cut, const double k[MILL_COEFFICIENTS],
                              struct mill_sight sight, struct mill_prediction *prediction,
                              struct mill_error *err)
{
    if (isfinite(sight.bandwidth_hz) && isnan(cut->rpm))
        return MILL_FAIL(err, MILL_EDATA, "bandwidth needs the spindle speed; give rpm or cutting_speed");
    struct mill_edges edges;
    MILL_TRY(mill_edges_build(cut, &edges, err));
    struct model model = { &edges, k, isnan(k[MILL_KAC]) ? 2 : sight.axes };
    *prediction = (struct mill_prediction){ .summary = mill_force_summary_unknown, .max_torque_n_m = NAN };
    if (!isnan(cut->helix_deg))
        predict_waveform(&model, mill_highest_harmonic(sight.bandwidth_hz, cut->rpm), prediction);

    struct mill_unit_loads unit;
    double mean[MILL_LOADS];
    mill_engine_mean(&edges, &unit);
    mill_engine_combine(&unit, k, mean);
    mill_edges_free(&edges);
    for (size_t axis = 0; axis < model.axes; axis++)
        prediction->summary.mean_n[axis] = mean[axis];
    prediction->mean_torque_n_m = mean[MILL_TORQUE];
    prediction->cutting_power_w = mean[MILL_TORQUE] * 2 * M_PI * cut->rpm / 60;
    prediction->mrr_mm3_s = mill_cut_section_mm2(cut) * mill_cut_feed_mm_min(cut) / 60;
    return MILL_OK;
}

void mill_prediction_put(json_t *object, const struct mill_prediction *prediction)
{
    mill_force_summary_put(object, &prediction->summary);
    mill_put_number(object, "mean_torque_n_m", prediction->mean_torque_n_m);
    mill_put_number(object, "max_torque_n_m", prediction->max_torque_n_m);
    mill_put_number(object, "cutting_power_w", prediction->cutting_power_w);
    mill_put_number(object, "mrr_mm3_s", prediction->mrr_mm3_s);
}
