#include "formats/study/response_file.h"

#include <math.h>
#include <string.h>

#include "formats/study/calibration_file.h"

static bool read_axis(const json_t *entry, struct mill_response *response)
{
    size_t index = 0;
    while (index < MILL_RESPONSE_AXES &&
           strcmp(mill_response_axis_names[index], mill_get_text(entry, "axis")) != 0)
        index++;
    if (index == MILL_RESPONSE_AXES)
        return false;
    struct mill_axis_response *axis = &response->axis[index];
    const json_t *curves = mill_get(entry, "response");
    mill_format(axis->channel, sizeof axis->channel, "%s", mill_get_text(entry, "channel"));
    axis->points = json_array_size(mill_get(curves, "real"));
    axis->step_hz = mill_number_in(mill_get(curves, "frequency_hz"), 1);
    bool is_whole = axis->points >= 2 && axis->points <= MILL_RESPONSE_POINTS_MAX && axis->step_hz > 1e-6;
    for (size_t i = 0; i < axis->points && is_whole; i++) {
        axis->gain[i] = mill_number_in(mill_get(curves, "real"), i) +
                        I * mill_number_in(mill_get(curves, "imaginary"), i);
        axis->coherence[i] = mill_number_in(mill_get(curves, "coherence"), i);
        is_whole = cabs(axis->gain[i]) < 1e100 && axis->coherence[i] >= 0 && axis->coherence[i] <= 1;
    }
    return is_whole;
}

enum mill_status mill_response_read(const char *path, struct mill_response *response, struct mill_error *err)
{
    json_t *root = NULL;
    MILL_TRY(mill_calibration_load(path, "dynamometer", &root, err));
    *response = (struct mill_response){ .simulated = json_is_true(mill_get(root, "simulated")) };
    const json_t *axes = mill_get(root, "axes");
    bool is_newer = mill_get_number(root, "format_version") > MILL_RESPONSE_VERSION;
    bool is_whole = json_array_size(axes) > 0;
    for (size_t i = 0; i < json_array_size(axes) && is_whole; i++)
        is_whole = read_axis(json_array_get(axes, i), response);
    json_decref(root);
    if (is_newer)
        return MILL_FAIL(err, MILL_EDATA,
                         "%s: its format version is newer than this program; update millscope", path);
    return is_whole ? MILL_OK
                    : MILL_FAIL(err, MILL_EDATA,
                                "%s: it holds no whole response; make one with 'millscope calibrate "
                                "dynamometer TAPS -o FILE'",
                                path);
}

void mill_response_put(json_t *entry, const struct mill_response *response, size_t axis)
{
    const struct mill_axis_response *own = &response->axis[axis];
    mill_put_text(entry, "axis", mill_response_axis_names[axis]);
    mill_put_text(entry, "channel", own->channel);
    json_t *curves = mill_put_object(entry, "response");
    for (size_t i = 0; i < own->points; i++) {
        mill_append_number(curves, "frequency_hz", (double)i * own->step_hz);
        mill_append_number(curves, "magnitude", cabs(own->gain[i]));
        mill_append_number(curves, "real", creal(own->gain[i]));
        mill_append_number(curves, "imaginary", cimag(own->gain[i]));
        mill_append_number(curves, "coherence", own->coherence[i]);
    }
}
