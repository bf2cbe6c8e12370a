#include "recipes/measure/power_file.h"

#include <math.h>
#include <stdlib.h>

#include "analyze/models/power.h"
#include "analyze/power/sweep.h"
#include "formats/recording/open.h"
#include "recipes/keys/cut_choice.h"
#include "recipes/keys/opening.h"
#include "recipes/keys/path.h"
#include "recipes/results/cut_notes.h"

static struct mill_power_options channel_options_of(const struct mill_conditions *conditions)
{
    return (struct mill_power_options){
        .channel = mill_text_of(conditions, MILL_KEY_POWER_CHANNEL),
        .unit =
            mill_has(conditions, MILL_KEY_POWER_UNIT) ? mill_text_of(conditions, MILL_KEY_POWER_UNIT) : NULL,
        .watts_per_unit = mill_number_of(conditions, MILL_KEY_POWER_SCALE),
        .rated_w = mill_number_of(conditions, MILL_KEY_RATED_POWER),
        .has_cycles = mill_operation_of(conditions) != MILL_STRAIGHT,
        .expects_no_cut = mill_is(conditions, MILL_KEY_ROLE, "idle"),
    };
}

static enum mill_status read_log(const char *path, const struct mill_conditions *conditions, double rate_hz,
                                 struct mill_power_log *log, struct mill_notes *notes, struct mill_error *err)
{
    *log = (struct mill_power_log){ 0 };
    struct mill_recording *recording = NULL;
    struct mill_open_options opening = mill_open_options_of(conditions);
    opening.rate_hz = rate_hz;
    opening.is_log = true;
    MILL_TRY(mill_recording_open_with(path, opening, &recording, notes, err));
    struct mill_power_options options = channel_options_of(conditions);
    enum mill_status status = mill_power_log_read(recording, &options, log, notes, err);
    mill_recording_close(recording);
    return status;
}

enum mill_status mill_power_file_measure(const char *path, const struct mill_conditions *conditions,
                                         bool has_other_file, struct mill_power *power,
                                         struct mill_notes *notes, struct mill_error *err)
{
    *power = (struct mill_power){ 0 };
    struct mill_power_options options = channel_options_of(conditions);
    MILL_TRY(mill_power_choice_of(conditions, has_other_file, &options.choice, notes, err));
    MILL_TRY(mill_given_idle_power(conditions, &options.idle_w, err));
    /* A test of idle power has no cut to look for, so its window is exact. */
    if (options.expects_no_cut && mill_interval_is_given(options.choice.place))
        options.choice.steady = options.choice.place;
    bool has_own_rate = has_other_file || mill_has(conditions, MILL_KEY_POWER_RATE);
    double rate_hz = mill_number_of(conditions, has_own_rate ? MILL_KEY_POWER_RATE : MILL_KEY_RATE);
    enum mill_status status = read_log(path, conditions, rate_hz, &power->log, notes, err);
    if (status == MILL_OK)
        status = mill_power_measure(power, &options, notes, err);
    if (status != MILL_OK)
        mill_error_name(err, path);
    return status;
}

static enum mill_status fit_steps(const struct mill_idle_steps *steps, double degree, bool is_simulated,
                                  struct mill_idle_calibration *calibration, struct mill_notes *notes,
                                  struct mill_error *err)
{
    struct mill_idle_points points = { calloc(steps->count + 1, sizeof *points.point), steps->count };
    if (!points.point)
        return MILL_FAIL_MEMORY(err);
    for (size_t i = 0; i < steps->count; i++) {
        const struct mill_idle_step *step = &steps->step[i];
        points.point[i] = (struct mill_idle_point){ NULL, step->rpm, step->power_w, step->start_s };
    }
    enum mill_status status =
        mill_idle_calibration_fit(calibration, points, degree, is_simulated, notes, err);
    free(points.point);
    return status;
}

enum mill_status mill_power_file_fit_idle(const char *path, const struct mill_conditions *conditions,
                                          const double *rpms, size_t count,
                                          struct mill_idle_calibration *calibration, struct mill_notes *notes,
                                          struct mill_error *err)
{
    struct mill_power_log log;
    struct mill_idle_steps steps = { 0 };
    enum mill_status status =
        read_log(path, conditions, mill_number_of(conditions, MILL_KEY_RATE), &log, notes, err);
    if (status == MILL_OK)
        status = mill_idle_steps_find(&log, rpms, count, &steps, err);
    if (status == MILL_OK)
        status = fit_steps(&steps, mill_number_of(conditions, MILL_KEY_DEGREE), log.simulated, calibration,
                           notes, err);
    free(steps.step);
    mill_power_log_free(&log);
    return status;
}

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

struct mill_contents mill_contents_of(const char *path)
{
    struct mill_contents contents = { true, false };
    struct mill_recording *recording = NULL;
    struct mill_error ignored;
    if (!mill_ends_with(path, ".wav") ||
        mill_recording_open(path, NAN, &recording, NULL, &ignored) != MILL_OK)
        return contents;
    contents.has_power = mill_power_channels(recording) > 0;
    contents.has_forces =
        !contents.has_power || recording->channel_count >= mill_power_channels(recording) + 2;
    mill_recording_close(recording);
    return contents;
}
