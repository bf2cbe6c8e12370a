/* Times all parameters of a trace that is in memory, and prints them as JSON for surface.py.
 * Usage: bench-surface FILE.sdf LAMBDA_C_MM */
#include <gsl/gsl_errno.h>
#include <math.h>
#include <stdlib.h>

#include "analyze/surface/texture.h"
#include "base/clock.h"
#include "formats/json/result.h"

int main(int argc, char **argv)
{
    gsl_set_error_handler_off();
    struct mill_conditions settings = { 0 };
    struct mill_profile profile;
    struct mill_error err = { "Usage: bench-surface FILE.sdf LAMBDA_C_MM" };
    enum mill_status status =
        argc == 3 ? mill_profile_read(argv[1], &settings, &profile, NULL, &err) : MILL_EUSAGE;
    json_t *result = json_object();
    double least_s = INFINITY;
    for (int run = 0; run < 5 && status == MILL_OK; run++) {
        struct mill_texture texture;
        mill_conditions_set_number(&settings, MILL_KEY_LAMBDA_C, strtod(argv[2], NULL));
        mill_conditions_set_number(&settings, MILL_KEY_LAMBDA_S, 2.5);
        double start_s = mill_clock_s();
        status = mill_texture_measure(&profile, &settings, NAN, &texture, NULL, &err);
        least_s = fmin(least_s, mill_clock_s() - start_s);
        json_object_update(result, texture.parameters);
        mill_texture_free(&texture);
    }
    mill_put_number(result, "seconds", least_s);
    if (status == MILL_OK)
        json_dumpf(result, stdout, 0);
    else
        fprintf(stderr, "%s\n", err.message);
    json_decref(result);
    return status == MILL_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
