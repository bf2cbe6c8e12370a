/* What the model says of one cut: forces, torque, power and removal rate. */
#ifndef MILL_ANALYZE_MODELS_PREDICT_H
#define MILL_ANALYZE_MODELS_PREDICT_H

#include "analyze/models/engine.h"

struct mill_prediction {
    struct mill_revolution revolution;
    struct mill_force_summary summary;
    double mean_torque_n_m, max_torque_n_m, cutting_power_w, mrr_mm3_s;
};

/* What the measurement that it is for can see. */
struct mill_sight {
    size_t axes;
    double bandwidth_hz; /* NaN for no limit */
};

/* Without a helix only means are known, and the extremes are NaN. Without a speed, power and removal rate
 * are. */
MILL_CHECKED enum mill_status mill_predict(const struct mill_cut *cut, const double k[MILL_COEFFICIENTS],
                                           struct mill_sight sight, struct mill_prediction *prediction,
                                           struct mill_error *err);

void mill_prediction_put(json_t *object, const struct mill_prediction *prediction);

#endif
