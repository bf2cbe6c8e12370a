#include "analyze/models/power.h"

#include <math.h>

#include "analyze/models/engine.h"
#include "base/memo.h"

double mill_cut_duty(const struct mill_cut *cut)
{
    struct mill_cycle_times times = mill_cut_times(cut);
    return cut->operation == MILL_STRAIGHT ? 1 : times.cutting_s / times.cycle_s;
}

/* The mean torque of each of the two coefficients. Where every tooth takes its whole chip, the first is in
 * proportion to the feed, so one run of the engine serves all feeds and speeds. */
static enum mill_status find_unit_torques(const struct mill_cut *cut, double torques_n_m[2],
                                          struct mill_error *err)
{
    static struct mill_memo known = { .value_size = 2 * sizeof(double) };
    const struct mill_engagement *path = &cut->engagement;
    bool is_proportional = cut->runout_mm == 0 && cut->wave_amplitude_mm == 0 && cut->exponent[0] == 0;
    double feed_mm = is_proportional ? 1 : cut->feed_per_tooth_mm;
    const struct mill_memo_key key = { { feed_mm,
                                         cut->operation,
                                         cut->diameter_mm,
                                         cut->corner_radius_mm,
                                         (double)cut->flutes,
                                         cut->helix_deg,
                                         cut->runout_mm,
                                         cut->runout_angle_deg,
                                         cut->rubbing_mm,
                                         cut->wave_amplitude_mm,
                                         cut->wave_length_mm,
                                         cut->ap_mm,
                                         cut->ae_mm,
                                         cut->down_milling,
                                         cut->exponent[0],
                                         cut->step_mm,
                                         cut->edge_angle_deg,
                                         cut->slot_width_mm,
                                         path->start_mm,
                                         path->cutting_mm,
                                         path->cycle_mm,
                                         path->heaviest_mm } };
    if (!mill_memo_find(&known, &key, torques_n_m)) {
        struct mill_cut at_feed = *cut;
        struct mill_unit_loads unit;
        at_feed.feed_per_tooth_mm = feed_mm;
        MILL_TRY(mill_engine_mean(&at_feed, &unit, err));
        torques_n_m[0] = unit.of[MILL_KTC][MILL_TORQUE];
        torques_n_m[1] = unit.of[MILL_KTE][MILL_TORQUE];
        mill_memo_keep(&known, &key, torques_n_m);
    }
    torques_n_m[0] *= cut->feed_per_tooth_mm / feed_mm;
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

enum mill_status mill_cutting_power(const struct mill_cut *cut, const struct mill_conditions *conditions,
                                    const struct mill_force_model *model, double *cutting_w,
                                    struct mill_notes *notes, struct mill_error *err)
{
    if (isnan(cut->rpm))
        return mill_require(conditions, MILL_KEY_RPM, err);
    MILL_TRY(mill_require(conditions, MILL_KEY_AP, err));
    *cutting_w = mill_number_of(conditions, MILL_KEY_KM) * mill_cut_mrr_mm3_s(cut);
    if (isnan(model->k[MILL_KTC]))
        return isfinite(*cutting_w)
                   ? MILL_OK
                   : MILL_FAIL(
                         err, MILL_EDATA,
                         "there is no cutting coefficient; give ktc and kte, or km, or --calibration FILE");
    if (isnan(model->k[MILL_KTE]) && model->law == MILL_LAW_LINEAR)
        mill_note(notes, MILL_NOTE_COEFFICIENT_ASSUMED, "kte is not given and is taken as 0");
    double watts[2];
    MILL_TRY(mill_unit_powers(cut, watts, err));
    *cutting_w = watts[0] * model->k[MILL_KTC];
    if (!isnan(model->k[MILL_KTE]))
        *cutting_w += watts[1] * model->k[MILL_KTE];
    return MILL_OK;
}
