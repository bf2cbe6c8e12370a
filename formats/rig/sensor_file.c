#include "formats/rig/sensor_file.h"

#include <math.h>

#include "base/version.h"
#include "formats/study/calibration_file.h"

static bool read_channel(const json_t *entry, const json_t *row, size_t index, struct mill_sensor *sensor)
{
    struct mill_sensor_channel *channel = &sensor->channels[index];
    mill_format(channel->name, sizeof channel->name, "%s", mill_get_text(entry, "name"));
    mill_format(channel->unit, sizeof channel->unit, "%s", mill_get_text(entry, "unit"));
    mill_format(channel->reading_unit, sizeof channel->reading_unit, "%s",
                mill_get_text(entry, "reading_unit"));
    channel->scale = mill_get_number(entry, "scale");
    channel->offset = mill_get_number(entry, "offset");
    bool whole = *channel->name && isnormal(channel->scale) && isfinite(channel->offset) &&
                 json_array_size(row) == sensor->count;
    for (size_t j = 0; j < sensor->count; j++) {
        whole &= json_is_number(json_array_get(row, j));
        sensor->correction[index][j] = json_number_value(json_array_get(row, j));
    }
    return whole;
}

enum mill_status mill_sensor_read(const char *path, struct mill_sensor *sensor, struct mill_error *err)
{
    json_t *root = NULL;
    MILL_TRY(mill_calibration_load(path, "sensor", &root, err));
    double version = mill_get_number(root, "format_version");
    *sensor = (struct mill_sensor){ .count = json_array_size(mill_get(root, "channels")),
                                    .simulated = json_is_true(mill_get(root, "simulated")) };
    bool whole = isfinite(version) && sensor->count > 0 && sensor->count <= MILL_SENSOR_CHANNELS_MAX;
    for (size_t i = 0; whole && i < sensor->count; i++)
        whole = read_channel(json_array_get(mill_get(root, "channels"), i),
                             json_array_get(mill_get(root, "correction"), i), i, sensor);
    json_decref(root);
    if (version > MILL_SENSOR_VERSION)
        return MILL_FAIL(err, MILL_EDATA,
                         "%s: its format version, %g, is newer than this program; update millscope", path,
                         version);
    if (!whole)
        return MILL_FAIL(err, MILL_EDATA,
                         "%s: it holds no whole sensor calibration; make one with 'millscope calibrate "
                         "sensor LOADS -o FILE'",
                         path);
    return MILL_OK;
}

void mill_sensor_put(json_t *object, const struct mill_sensor *sensor)
{
    mill_put_count(object, "format_version", MILL_SENSOR_VERSION);
    mill_put_text(object, "program", "millscope " MILL_VERSION);
    mill_put_flag(object, "simulated", sensor->simulated);
    json_t *channels = mill_put_array(object, "channels");
    json_t *correction = mill_put_array(object, "correction");
    for (size_t i = 0; i < sensor->count; i++) {
        const struct mill_sensor_channel *channel = &sensor->channels[i];
        json_t *entry = mill_append_object(channels);
        mill_put_text(entry, "name", channel->name);
        mill_put_text(entry, "unit", channel->unit);
        mill_put_text(entry, "reading_unit", *channel->reading_unit ? channel->reading_unit : NULL);
        mill_put_number(entry, "scale", channel->scale);
        mill_put_number(entry, "offset", channel->offset);
        json_array_append_new(correction, mill_json_numbers(sensor->correction[i], sensor->count));
    }
}
