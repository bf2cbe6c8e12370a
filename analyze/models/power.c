#include "analyze/models/power.h"

#include <math.h>

#include "analyze/models/engine.h"
#include "base/memo.h"

double mill_cut_duty(const struct mill_cut *cut)
{
    struct mill_cycle_times times = mill_cut_times(cut);
    return cut->operation == MILL_STRAIGHT ? 1 : times.cutting_s / times.cycle_s;
}

/* The mean torque of a Ktc of 1 and of a Kte of 1. Where every tooth takes its whole chip, the torque of Ktc
 * is in proportion to the feed, so one run of the engine serves all feeds. The speed never enters. */
static enum mill_status find_unit_torques(const struct mill_cut *cut, double torques_n_m[2],
                                          struct mill_error *err)
{
    bool is_proportional = mill_cutter_has_alike_teeth(&cut->cutter) && cut->exponent[0] == 0;
    struct mill_cut geometry = *cut;
    geometry.rpm = NAN;
    if (is_proportional)
        geometry.feed_per_tooth_mm = 1;
    struct mill_memo_key key = { "unit torques", &geometry, mill_cut_bytes_in_use(cut) };
    if (!mill_memo_find(key, torques_n_m, 2 * sizeof *torques_n_m)) {
        struct mill_unit_loads unit;
        MILL_TRY(mill_engine_mean(&geometry, &unit, err));
        torques_n_m[0] = unit.of[MILL_KTC][MILL_TORQUE];
        torques_n_m[1] = unit.of[MILL_KTE][MILL_TORQUE];
        mill_memo_keep(key, torques_n_m, 2 * sizeof *torques_n_m);
    }
    torques_n_m[0] *= cut->feed_per_tooth_mm / geometry.feed_per_tooth_mm;
    return MILL_OK;
}

enum mill_status mill_unit_powers(const struct mill_cut *cut, double watts[2], struct mill_error *err)
{
    double torques_n_m[2];
    MILL_TRY(find_unit_torques(cut, torques_n_m, err));
    /* The engine's mean of a plunge is over the cut alone. */
    double rad_s = 2 * M_PI * cut->rpm / 60 * (cut->operation == MILL_PLUNGE ? mill_cut_duty(cut) : 1);
    watts[0] = torques_n_m[0] * rad_s;
    watts[1] = torques_n_m[1] * rad_s;
    return MILL_OK;
}

enum mill_status mill_cutting_power(const struct mill_cut *cut, const struct mill_force_model *model,
                                    double km_j_mm3, double *cutting_w, struct mill_notes *notes,
                                    struct mill_error *err)
{
    *cutting_w = km_j_mm3 * mill_cut_mrr_mm3_s(cut);
    if (isnan(model->k[MILL_KTC]))
        return isfinite(*cutting_w)
                   ? MILL_OK
                   : MILL_FAIL(
                         err, MILL_EDATA,
                         "there is no cutting coefficient; give ktc and kte, or km, or --calibration FILE");
    if (!isnan(km_j_mm3))
        mill_note(notes, MILL_NOTE_KEY_NOT_USED,
                  "km is not used: the power comes from the force model, which has ktc");
    if (isnan(model->k[MILL_KTE]) && model->law == MILL_LAW_LINEAR)
        mill_note(notes, MILL_NOTE_COEFFICIENT_ASSUMED, "kte is not given and is taken as 0");
    double watts[2];
    MILL_TRY(mill_unit_powers(cut, watts, err));
    *cutting_w = watts[0] * model->k[MILL_KTC];
    if (!isnan(model->k[MILL_KTE]))
        *cutting_w += watts[1] * model->k[MILL_KTE];
    return MILL_OK;
}

struct mill_meter_power mill_meter_power_of(const struct mill_cut *cut, double cutting_w, double idle_w,
                                            double efficiency)
{
    double net_w = cutting_w / efficiency;
    return (struct mill_meter_power){
        idle_w,
        cutting_w,
        { [MILL_OVER_CYCLE] = idle_w + net_w, [MILL_IN_CUT] = idle_w + net_w / mill_cut_duty(cut) }
    };
}
