#include "recipes/results/power.h"

#include <math.h>

#include "recipes/results/cut_notes.h"

static void put_cut(json_t *out, const struct mill_power *power, size_t index, double mrr_mm3_s)
{
    const struct mill_power_cut *cut = &power->cuts[index];
    double if_timed = power->log.is_timed ? 1 : NAN;
    double duration_s = if_timed * (cut->end - cut->first) * power->log.bin_s;
    struct mill_notes notes = { 0 };
    mill_power_cut_notes(cut, &notes);
    mill_put_count(out, "cut", index + 1);
    mill_put_count(out, "pass", cut->pass);
    mill_put_flag(out, "trusted", mill_notes_are_trusted(&notes));
    mill_put_number(out, "start_s", if_timed * mill_power_time_s(&power->log, cut->first));
    mill_put_number(out, "end_s", if_timed * mill_power_time_s(&power->log, cut->end));
    mill_put_number(out, "rpm", cut->rpm);
    mill_put_number(out, "mean_w", cut->mean_w);
    mill_put_number(out, "peak_w", cut->peak_w);
    mill_put_number(out, "idle_w", cut->idle_w);
    mill_put_number(out, "net_w", cut->mean_w - cut->idle_w);
    mill_put_number(out, "energy_j", if_timed * cut->energy_j);
    mill_put_number(out, "net_energy_j", cut->energy_j - cut->idle_w * duration_s);
    mill_put_number(out, "specific_energy_j_mm3", cut->mean_w / mrr_mm3_s);
    mill_put_number(out, "net_specific_energy_j_mm3", (cut->mean_w - cut->idle_w) / mrr_mm3_s);
    mill_put_notes(out, &notes);
    mill_notes_free(&notes);
}

void mill_power_put(json_t *object, const struct mill_power *power, size_t number, double mrr_mm3_s,
                    struct mill_notes *notes)
{
    mill_put_text(object, "channel", power->log.channel);
    mill_put_flag(object, "simulated", power->log.simulated);
    mill_put_number(object, "standstill_w", power->off_w);
    mill_put_number(object, "idle_w", number > 0 ? power->cuts[number - 1].idle_w : power->idle_w);
    mill_put_number(object, "log_mean_w", mill_bins_mean(power->log.watts, 0, power->log.count));
    mill_put_number(object, "over_cycles_w",
                    mill_power_is_periodic(power) ? mill_power_over_cycles_w(power) : NAN);
    mill_put_count(object, "lost_readings", power->log.lost_readings);
    json_t *cuts = json_array();
    for (size_t i = 0; i < power->cut_count; i++) {
        if (number == 0 || number == i + 1)
            put_cut(mill_append_object(cuts), power, i, mrr_mm3_s);
    }
    mill_put_cuts(object, cuts, notes);
    json_decref(cuts);
}
