#include "recipes/results/sensor.h"

#include "formats/rig/sensor_file.h"

static void put_quality(json_t *out, const struct mill_channel_quality *quality)
{
    mill_put_number(out, "scale_from", quality->scale_from);
    mill_put_number(out, "scale_to", quality->scale_to);
    mill_put_number(out, "full_scale", quality->full_scale);
    mill_put_number(out, "linearity_percent", quality->linearity_percent);
}

static void put_row(json_t *out, const struct mill_sensor_fit *fit, const struct mill_load_row *row)
{
    size_t channels = fit->sensor.count;
    double residuals[MILL_SENSOR_CHANNELS_MAX] = { 0 };
    for (size_t channel = 0; channel < channels; channel++)
        residuals[channel] = mill_sensor_residual(fit, row, channel);
    mill_put_count(out, "line", row->line);
    mill_put(out, "loads", mill_json_numbers(row->load, channels));
    mill_put(out, "readings", mill_json_numbers(row->reading, channels));
    mill_put(out, "residuals", mill_json_numbers(residuals, channels));
}

void mill_sensor_fit_put(json_t *out, const struct mill_sensor_fit *fit, struct mill_sensor_loads loads)
{
    mill_sensor_put(out, &fit->sensor);
    json_t *cross_talk = mill_put_array(out, "cross_talk");
    for (size_t channel = 0; channel < fit->sensor.count; channel++) {
        put_quality(json_array_get(mill_get(out, "channels"), channel), &fit->quality[channel]);
        json_array_append_new(cross_talk, mill_json_numbers(fit->cross_talk[channel], fit->sensor.count));
    }
    json_t *rows = mill_put_array(out, "rows");
    for (size_t row = 0; row < loads.count; row++)
        put_row(mill_append_object(rows), fit, &loads.rows[row]);
}
