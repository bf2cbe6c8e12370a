#include "recipes/study/power_prediction.h"

#include <math.h>

#include "recipes/keys/cut.h"
#include "recipes/keys/speeds.h"

enum mill_status mill_model_idle_power(const struct mill_test_reduction *reduction,
                                       const struct mill_idle_calibration *idle, double *idle_w,
                                       struct mill_notes *notes, struct mill_error *err)
{
    struct mill_power_model model;
    *idle_w = NAN;
    MILL_TRY(mill_power_model_of(&reduction->conditions, idle, &model, err));
    double rpm = reduction->has_cut ? reduction->cut.rpm : mill_programmed_rpm(&reduction->conditions);
    return mill_idle_power(&model.idle, rpm, idle_w, notes, err);
}

double mill_net_power_w(const struct mill_test_reduction *reduction, const struct mill_idle_calibration *idle)
{
    double idle_w = reduction->power.idle_w;
    struct mill_error ignored;
    if (!isfinite(idle_w) && mill_model_idle_power(reduction, idle, &idle_w, NULL, &ignored) != MILL_OK)
        return NAN;
    return reduction->cycle_power_w - idle_w;
}

enum mill_status mill_model_cutting_power(const struct mill_test_reduction *reduction,
                                          const struct mill_chosen_model *model, double *cutting_w,
                                          struct mill_error *err)
{
    struct mill_cut cut;
    MILL_TRY(mill_reduction_cut(reduction, model, &cut, NULL, err));
    return mill_cutting_power_of(&reduction->conditions, &cut, &model->force, cutting_w, NULL, err);
}
