#include "recipes/results/response.h"

#include <math.h>

#include "base/version.h"
#include "formats/study/response_file.h"

void mill_reviewed_response_put(json_t *out, const struct mill_response *response,
                                const struct mill_axis_review review[MILL_RESPONSE_AXES])
{
    mill_put_count(out, "format_version", MILL_RESPONSE_VERSION);
    mill_put_text(out, "program", "millscope " MILL_VERSION);
    mill_put_flag(out, "simulated", response->simulated);
    json_t *axes = mill_put_array(out, "axes");
    double usable_hz = NAN;
    for (size_t i = 0; i < MILL_RESPONSE_AXES; i++) {
        if (review[i].taps == 0)
            continue;
        json_t *entry = mill_append_object(axes);
        mill_response_put(entry, response, i);
        mill_put_count(entry, "taps", review[i].taps);
        mill_put_number(entry, "static_gain", review[i].static_gain);
        mill_put_number(entry, "natural_frequency_hz", review[i].natural_frequency_hz);
        mill_put_number(entry, "peak_gain", review[i].peak_gain);
        mill_put_number(entry, "usable_bandwidth_hz", review[i].usable_bandwidth_hz);
        mill_put_number(entry, "coherent_to_hz", review[i].coherent_to_hz);
        usable_hz = fmin(usable_hz, review[i].usable_bandwidth_hz);
    }
    mill_put_number(out, "usable_bandwidth_hz", usable_hz);
}
