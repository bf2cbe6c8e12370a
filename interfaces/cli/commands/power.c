#include <math.h>

#include "analyze/models/power.h"
#include "formats/views/gnuplot.h"
#include "interfaces/cli/command.h"
#include "recipes/figures/power.h"
#include "recipes/keys/cut.h"
#include "recipes/measure/power_file.h"
#include "recipes/results/power.h"

/* While the tool cuts. NaN if the flags do not give it. */
static double removal_mm3_s(const struct mill_conditions *flags)
{
    struct mill_cut cut;
    struct mill_error ignored;
    bool has_cut = mill_cut_of(flags, NULL, NAN, &cut, &ignored) == MILL_OK;
    double mrr_mm3_s = has_cut && !mill_has(flags, MILL_KEY_MRR) ? mill_cut_mrr_mm3_s(&cut)
                                                                 : mill_number_of(flags, MILL_KEY_MRR);
    return has_cut ? mrr_mm3_s / mill_cut_duty(&cut) : mrr_mm3_s;
}

static enum mill_status run(struct mill_call *call, struct mill_error *err)
{
    const char *plot = mill_call_text(call, MILL_KEY_PLOT);
    struct mill_power power;
    enum mill_status status =
        mill_power_file_measure(call->operands[0], &call->flags, false, &power, &call->notes, err);
    struct mill_cut_choice choice = { .number = (size_t)fmax(0, mill_number_of(&call->flags, MILL_KEY_CUT)) };
    size_t chosen = 0;
    if (mill_has(&call->flags, MILL_KEY_STEADY_FROM))
        choice.number = 0;
    if (status == MILL_OK)
        status = mill_cut_choose(&choice, power.cut_count, power.longest, "cut", &chosen, NULL, err);
    if (status == MILL_OK) {
        mill_put_text(call->result, "file", call->operands[0]);
        mill_power_put(call->result, &power, choice.number, removal_mm3_s(&call->flags), &call->notes);
    }
    call->is_incomplete = mill_has(&call->flags, MILL_KEY_CHECK) && !mill_notes_are_trusted(&call->notes);
    if (status == MILL_OK && plot) {
        char title[MILL_PATH_MAX];
        struct mill_figure figure;
        mill_format(title, sizeof title, "%s%s: cuts in yellow", mill_path_name(call->operands[0]),
                    power.log.simulated ? " (simulated)" : "");
        mill_figure_power(&figure, "power", title, &power, NAN);
        status = mill_call_draw(call, MILL_KEY_PLOT, &figure, err);
    }
    mill_power_free(&power);
    return status;
}

const struct mill_command mill_command_power = {
    .name = "power",
    .usage = "FILE",
    .summary = "Reduce a power recording or a meter's log",
    .description =
        "Finds each cut and the idle level under it, leaves the spindle's start and stop out, and gives "
        "mean, peak "
        "and net power and energy. With mrr, or the cut's conditions, it gives the specific energy too. If "
        "it takes a standing spindle for an idling one, give a rough idle.",
    .example = "power meter.csv --mrr 648",
    .operands_min = 1,
    .operands_max = 1,
    .groups = MILL_GROUP_BIT(CUT) | MILL_GROUP_BIT(PATH) | MILL_GROUP_BIT(TOOL),
    .keys = (const enum mill_key_id[]){ MILL_KEY_POWER_CHANNEL, MILL_KEY_POWER_UNIT, MILL_KEY_POWER_SCALE,
                                        MILL_KEY_RATED_POWER, MILL_KEY_RATE, MILL_KEY_WORKSHEET, MILL_KEY_CUT,
                                        MILL_KEY_FROM, MILL_KEY_TO, MILL_KEY_STEADY_FROM, MILL_KEY_STEADY_TO,
                                        MILL_KEY_ZERO_WINDOWS, MILL_KEY_CHECK, MILL_KEY_IDLE, MILL_KEY_MRR,
                                        MILL_KEY_PLOT, MILL_KEY_NONE },
    .run = run,
};
