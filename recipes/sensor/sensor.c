#include "recipes/sensor/sensor.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "analyze/signal/overview.h"
#include "formats/recording/open.h"
#include "formats/rig/load_sheet.h"
#include "recipes/results/sensor.h"

static enum mill_status read_mean(struct mill_recording *recording, struct mill_span span,
                                  struct mill_sensor_channel *channel, double *reading,
                                  struct mill_error *err)
{
    char quoted[MILL_CHANNEL_NAME_MAX + 2];
    mill_format(quoted, sizeof quoted, "\"%s\"", channel->name);
    struct mill_selection selection;
    MILL_TRY(mill_selection_parse(recording, quoted, &selection, err));
    const char *unit = mill_selection_channel(&selection, 0)->unit;
    if (*channel->reading_unit && *unit && strcmp(unit, channel->reading_unit) != 0)
        return MILL_FAIL(err, MILL_EDATA,
                         "%s: %s is in %s, and the other readings are in %s; record them all with one rig",
                         recording->path, channel->name, unit, channel->reading_unit);
    if (*unit)
        mill_format(channel->reading_unit, sizeof channel->reading_unit, "%s", unit);
    struct mill_overview overview;
    MILL_TRY(mill_overview_scan(&selection, span, 1, &overview, err));
    *reading = mill_overview_pool(&overview, 0, 0, (double)span.end).mean;
    mill_overview_free(&overview);
    return isfinite(*reading) ? MILL_OK
                              : MILL_FAIL(err, MILL_EDATA, "%s: %s holds no values; record it again",
                                          recording->path, channel->name);
}

static enum mill_status read_means(struct mill_recording *recording, struct mill_sensor *sensor,
                                   struct mill_load_row *row, struct mill_error *err)
{
    if (mill_get(recording->metadata, "sensor_calibration"))
        return MILL_FAIL(err, MILL_EDATA,
                         "%s: it was recorded through a sensor calibration, which a new one would replace; "
                         "record it without",
                         recording->path);
    struct mill_span span;
    MILL_TRY(mill_recording_span(recording, row->from_s, row->to_s, &span, err));
    sensor->simulated |= recording->simulated;
    for (size_t i = 0; i < sensor->count; i++) {
        if (isnan(row->reading[i]))
            MILL_TRY(read_mean(recording, span, &sensor->channels[i], &row->reading[i], err));
    }
    return MILL_OK;
}

static enum mill_status read_recordings(const char *sheet_path, struct mill_load_sheet *sheet,
                                        struct mill_notes *notes, struct mill_error *err)
{
    enum mill_status status = MILL_OK;
    for (size_t i = 0; i < sheet->count && status == MILL_OK; i++) {
        struct mill_load_row *row = &sheet->rows[i];
        if (!*row->file)
            continue;
        char path[MILL_PATH_MAX];
        mill_path_beside(sheet_path, row->file, path);
        struct mill_recording *recording = NULL;
        struct mill_notes own = { 0 };
        status = mill_recording_open(path, NAN, &recording, &own, err);
        if (status == MILL_OK)
            status = read_means(recording, &sheet->sensor, row, err);
        if (status != MILL_OK)
            mill_error_prefix(err, "line %" PRIu64, row->line);
        mill_notes_add_all(notes, row->file, &own);
        mill_notes_free(&own);
        mill_recording_close(recording);
    }
    return status;
}

static enum mill_status fit_loads(const struct mill_load_sheet *sheet, json_t *out, struct mill_notes *notes,
                                  struct mill_error *err)
{
    struct mill_sensor_loads loads = { &sheet->sensor, sheet->rows, sheet->count };
    struct mill_sensor_fit fit;
    MILL_TRY(mill_calibrate_sensor(loads, &fit, notes, err));
    mill_sensor_fit_put(out, &fit, loads);
    return MILL_OK;
}

enum mill_status mill_sensor_study(const char *sheet_path, json_t *out, struct mill_notes *notes,
                                   struct mill_error *err)
{
    struct mill_load_sheet sheet;
    enum mill_status status = mill_load_sheet_read(sheet_path, &sheet, err);
    if (status == MILL_OK) {
        status = read_recordings(sheet_path, &sheet, notes, err);
        if (status == MILL_OK)
            status = fit_loads(&sheet, out, notes, err);
        if (status != MILL_OK)
            mill_error_prefix(err, "%s", sheet_path);
    }
    mill_load_sheet_free(&sheet);
    return status;
}
