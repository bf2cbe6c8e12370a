#include "formats/data/response.h"

#include <string.h>

const char *const mill_response_axis_names[MILL_RESPONSE_AXES] = { "Fx", "Fy", "Fz" };

const struct mill_axis_response *mill_response_of(const struct mill_response *response, const char *channel)
{
    for (int by_axis = 0; by_axis < 2; by_axis++) {
        for (size_t i = 0; i < MILL_RESPONSE_AXES; i++) {
            if (response->axis[i].points > 0 &&
                (by_axis ? strcasestr(channel, mill_response_axis_names[i]) != NULL
                         : strcmp(channel, response->axis[i].channel) == 0))
                return &response->axis[i];
        }
    }
    return NULL;
}
