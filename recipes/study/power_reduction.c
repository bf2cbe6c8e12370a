#include "recipes/study/power_reduction.h"

#include <math.h>
#include <string.h>

#include "recipes/keys/cut_choice.h"
#include "recipes/keys/path.h"
#include "recipes/study/cached.h"

/* In a recording of both, the cut of power is the one in which the test's forces were measured. */
static bool find_cut_of_forces(const struct mill_test_reduction *reduction, size_t *index)
{
    const struct mill_power *trace = &reduction->power.trace;
    if (!reduction->measured || strcmp(reduction->power.sha256, reduction->force.sha256) != 0 ||
        mill_has(&reduction->conditions, MILL_KEY_POWER_CUT))
        return false;
    double middle_s = (reduction->measured->steady.start_s + reduction->measured->steady.end_s) / 2;
    for (*index = 0; *index < trace->cut_count; ++*index) {
        if (mill_power_time_s(&trace->log, trace->cuts[*index].first) <= middle_s &&
            mill_power_time_s(&trace->log, trace->cuts[*index].end) >= middle_s)
            return true;
    }
    return false;
}

static enum mill_status choose_cut(const struct mill_test_inputs *inputs,
                                   struct mill_test_reduction *reduction, size_t *index,
                                   struct mill_error *err)
{
    const struct mill_power *trace = &reduction->power.trace;
    bool has_forces = mill_has(&reduction->conditions, MILL_KEY_FORCE_FILE);
    if (find_cut_of_forces(reduction, index))
        return MILL_OK;
    struct mill_cut_choice choice;
    MILL_TRY(mill_power_choice_of(&reduction->conditions, has_forces, &choice, NULL, err));
    choice.share = inputs->shares[MILL_OF_POWER];
    return mill_cut_choose(&choice, trace->cut_count, trace->longest, has_forces ? "power_cut" : "cut", index,
                           &reduction->notes, err);
}

/* A slow meter shows a whole series of cycles as one cut. */
static double mean_over_cycles_w(const struct mill_test_reduction *reduction,
                                 const struct mill_power_cut *cut)
{
    const struct mill_power *trace = &reduction->power.trace;
    if (trace->cut_count >= 3)
        return mill_power_over_cycles_w(trace);
    double duration_s = (cut->end - cut->first) * trace->log.bin_s;
    double cycle_s = reduction->has_cut ? mill_cut_times(&reduction->cut).cycle_s : NAN;
    if (trace->log.is_timed && duration_s < cycle_s)
        return cut->idle_w + (cut->energy_j - cut->idle_w * duration_s) / cycle_s;
    return cut->mean_w;
}

static enum mill_status take_cut(const struct mill_test_inputs *inputs, struct mill_test_reduction *reduction,
                                 struct mill_error *err)
{
    struct mill_power_recording *power = &reduction->power;
    bool is_straight = mill_operation_of(&reduction->conditions) == MILL_STRAIGHT;
    size_t index = power->trace.longest;
    if (is_straight)
        MILL_TRY(choose_cut(inputs, reduction, &index, err));
    const struct mill_power_cut *cut = &power->trace.cuts[index];
    power->cut_number = index + 1;
    power->idle_w = cut->idle_w;
    mill_power_cut_notes(cut, &reduction->notes);
    reduction->cycle_power_w = is_straight ? cut->mean_w : mean_over_cycles_w(reduction, cut);
    return MILL_OK;
}

static enum mill_status measure(const struct mill_test_inputs *inputs, struct mill_test_reduction *reduction,
                                struct mill_error *err)
{
    struct mill_power_recording *power = &reduction->power;
    char path[MILL_PATH_MAX];
    mill_path_beside(inputs->settings->sheet_path, mill_text_of(&reduction->conditions, MILL_KEY_POWER_FILE),
                     path);
    MILL_TRY(mill_file_sha256(path, power->sha256, err));
    MILL_TRY(mill_cached_power(inputs, reduction, path, err));
    if (power->trace.cut_count > 0)
        return take_cut(inputs, reduction, err);
    if (mill_has(&reduction->conditions, MILL_KEY_POWER) ||
        strcmp(power->sha256, reduction->force.sha256) == 0)
        return MILL_OK;
    return MILL_FAIL(err, MILL_EDATA,
                     "%s: no cut stands out of the power; give its window with power_from and power_to",
                     path);
}

enum mill_status mill_reduce_power(const struct mill_test_inputs *inputs,
                                   struct mill_test_reduction *reduction, struct mill_error *err)
{
    if (mill_has(&reduction->conditions, MILL_KEY_POWER_FILE))
        MILL_TRY(measure(inputs, reduction, err));
    if (!mill_has(&reduction->conditions, MILL_KEY_POWER))
        return MILL_OK;
    if (isfinite(reduction->cycle_power_w))
        mill_note(&reduction->notes, MILL_NOTE_TYPED_VALUE_USED,
                  "the typed power is used in place of the recording's %.5g W; empty the cell to trust the "
                  "recording",
                  reduction->cycle_power_w);
    reduction->cycle_power_w = mill_number_of(&reduction->conditions, MILL_KEY_POWER);
    return MILL_OK;
}
