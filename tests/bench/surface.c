/* Times all parameters of a trace that is in memory, and prints them as JSON for surface.py.
 * Usage: bench-surface FILE.sdf LAMBDA_C_MM */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/context.h"
#include "base/os/clock.h"
#include "formats/profile/profile.h"
#include "recipes/keys/surface.h"
#include "recipes/results/surface.h"

static enum mill_status time_texture(void *context, struct mill_error *err)
{
    char *const *arguments = context;
    struct mill_conditions settings = { 0 };
    mill_conditions_set_number(&settings, MILL_KEY_LAMBDA_C, strtod(arguments[2], NULL));
    mill_conditions_set_number(&settings, MILL_KEY_LAMBDA_S, 2.5);
    struct mill_texture_options options = mill_texture_options_of(&settings);
    struct mill_profile profile;
    enum mill_status status = mill_profile_read(arguments[1], &settings, &profile, NULL, err);
    json_t *result = json_object();
    double least_s = INFINITY;
    for (int run = 0; run < 5 && status == MILL_OK; run++) {
        struct mill_texture texture;
        double start_s = mill_clock_s();
        status = mill_texture_measure(&profile, &options, NAN, &texture, NULL, err);
        least_s = fmin(least_s, mill_clock_s() - start_s);
        mill_texture_parameters_put(result, &texture);
        mill_texture_free(&texture);
    }
    mill_put_number(result, "seconds", least_s);
    if (status == MILL_OK)
        json_dumpf(result, stdout, 0);
    json_decref(result);
    mill_profile_free(&profile);
    return status;
}

int main(int argc, char **argv)
{
    struct mill_error err = { "Usage: bench-surface FILE.sdf LAMBDA_C_MM" };
    struct mill_context *context = mill_context_new();
    bool is_done = argc == 3 && context && mill_context_run(context, time_texture, argv, &err) == MILL_OK;
    if (!is_done)
        fprintf(stderr, "%s\n", err.message);
    mill_context_free(context);
    return is_done ? EXIT_SUCCESS : EXIT_FAILURE;
}
