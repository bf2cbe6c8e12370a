#include "recipes/power/power_file.h"

#include <math.h>

#include "analyze/models/power.h"

#define LEAST_SPEED_STEP_SHARE 0.005
#define LEAST_POWER_STEP_SHARE 0.003

static double own_or_shared(const struct mill_conditions *conditions, enum mill_key_id own,
                            enum mill_key_id shared, bool has_other_file)
{
    return mill_number_of(conditions, mill_has(conditions, own) || has_other_file ? own : shared);
}

enum mill_status mill_power_file_read(const char *path, const struct mill_conditions *conditions,
                                      double rate_hz, struct mill_power_log *log, struct mill_notes *notes,
                                      struct mill_error *err)
{
    *log = (struct mill_power_log){ 0 };
    struct mill_recording *recording = NULL;
    struct mill_open_options options = mill_open_options_of(conditions);
    options.rate_hz = rate_hz;
    options.is_log = true;
    MILL_TRY(mill_recording_open_with(path, options, &recording, notes, err));
    enum mill_status status = mill_power_log_read(recording, conditions, log, notes, err);
    mill_recording_close(recording);
    return status;
}

enum mill_status mill_power_file_measure(const char *path, const struct mill_conditions *conditions,
                                         bool has_other_file, struct mill_power *power,
                                         struct mill_notes *notes, struct mill_error *err)
{
    *power = (struct mill_power){ 0 };
    struct mill_power_hints hints = {
        own_or_shared(conditions, MILL_KEY_POWER_FROM, MILL_KEY_FROM, has_other_file),
        own_or_shared(conditions, MILL_KEY_POWER_TO, MILL_KEY_TO, has_other_file), NAN,
        mill_is(conditions, MILL_KEY_ROLE, "idle")
    };
    MILL_TRY(mill_idle_power(conditions, mill_programmed_rpm(conditions), &hints.idle_w, NULL, err));
    enum mill_status status = mill_power_file_read(
        path, conditions, own_or_shared(conditions, MILL_KEY_POWER_RATE, MILL_KEY_RATE, has_other_file),
        &power->log, notes, err);
    if (status == MILL_OK)
        status = mill_power_measure(power, hints, notes, err);
    if (status != MILL_OK)
        mill_error_name(err, path);
    return status;
}

/* A step's first part holds the spike that reaches its speed. Short plateaus are such spikes. */
static void add_steps(const struct mill_power_log *log, const struct mill_plateaus *plateaus, json_t *points)
{
    size_t longest = 0;
    for (size_t i = 0; i < plateaus->count; i++) {
        size_t bins = plateaus->plateau[i].end - plateaus->plateau[i].first;
        longest = bins > longest && plateaus->plateau[i].level > plateaus->tolerance ? bins : longest;
    }
    for (const struct mill_plateau *step = plateaus->plateau; step < plateaus->plateau + plateaus->count;
         step++) {
        size_t bins = step->end - step->first;
        if (4 * bins < longest || step->level <= plateaus->tolerance)
            continue;
        char id[32];
        json_t *point = mill_append_object(points);
        mill_format(id, sizeof id, "step-%zu", json_array_size(points));
        mill_put_text(point, "id", id);
        mill_put_number(point, "rpm", step->level);
        mill_put_number(point, "power_w",
                        mill_bins_mean(log->watts, step->first + bins / 3, step->end - bins / 10));
        mill_put_number(point, "start_s",
                        log->is_timed ? log->first_s + (double)step->first * log->bin_s : NAN);
    }
}

enum mill_status mill_power_steps(const struct mill_power_log *log, const double *rpms, size_t count,
                                  json_t *points, struct mill_error *err)
{
    bool by_speed = count == 0;
    if (by_speed && !log->rpm)
        return MILL_FAIL(
            err, MILL_EDATA,
            "it has no channel in rpm; give the speeds of its steps in order, as in --rpm 1000:6000:1000");
    struct mill_plateaus plateaus;
    enum mill_status status =
        mill_plateaus_find(log, by_speed ? log->rpm : log->watts,
                           by_speed ? LEAST_SPEED_STEP_SHARE : LEAST_POWER_STEP_SHARE, &plateaus, err);
    if (status == MILL_OK)
        add_steps(log, &plateaus, points);
    /* Whether its ends are a standstill shows in the count, as every step may start with a spike. */
    if (status == MILL_OK && !by_speed && json_array_size(points) > count) {
        json_array_clear(points);
        mill_plateaus_keep_running(log, NAN, &plateaus);
        add_steps(log, &plateaus, points);
    }
    mill_plateaus_free(&plateaus);
    MILL_TRY(status);
    if (!by_speed && json_array_size(points) != count)
        return MILL_FAIL(err, MILL_EDATA,
                         "it shows %zu steps of power, and %zu speeds are given; hold each speed equally "
                         "long, record the speed too, or record each speed apart",
                         json_array_size(points), count);
    for (size_t i = 0; i < count; i++)
        mill_put_number(json_array_get(points, i), "rpm", rpms[i]);
    return MILL_OK;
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
