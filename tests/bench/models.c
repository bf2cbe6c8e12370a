/* Times a scallop and a trochoidal cycle's forces, from conditions to result, and prints both as JSON for
 * models.py. */
#include <gsl/gsl_errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/clock.h"
#include "recipes/predict/models.h"

struct setting {
    enum mill_key_id key;
    const char *value;
};

static const struct setting scallop[] = {
    { MILL_KEY_DIAMETER, "20" }, { MILL_KEY_CORNER_RADIUS, "5" }, { MILL_KEY_LEAD, "10" },
    { MILL_KEY_TILT, "5" },      { MILL_KEY_STEPOVER, "2.79" },   { MILL_KEY_SURFACE_RADIUS, "100" },
    { MILL_KEY_NONE, NULL },
};

static const struct setting cycle[] = {
    { MILL_KEY_OPERATION, "trochoidal" },
    { MILL_KEY_DIAMETER, "10" },
    { MILL_KEY_FLUTES, "4" },
    { MILL_KEY_HELIX, "30" },
    { MILL_KEY_SLOT_WIDTH, "20" },
    { MILL_KEY_STEP, "1" },
    { MILL_KEY_AP, "6" },
    { MILL_KEY_RPM, "2000" },
    { MILL_KEY_FEED, "600" },
    { MILL_KEY_KTC, "905" },
    { MILL_KEY_KRC, "570" },
    { MILL_KEY_KAC, "285" },
    { MILL_KEY_KTE, "13" },
    { MILL_KEY_KRE, "12" },
    { MILL_KEY_KAE, "1" },
    { MILL_KEY_NONE, NULL },
};

static enum mill_status time_model(const struct mill_model *model, const struct setting *settings,
                                   json_t *out, struct mill_error *err)
{
    struct mill_conditions conditions = { 0 };
    for (; settings->value; settings++)
        MILL_TRY(mill_conditions_set(&conditions, settings->key, settings->value,
                                     (struct mill_notation){ .mark = '.' }, err));
    double start_s = mill_clock_s();
    int runs = 0;
    for (; mill_clock_s() - start_s < 1; runs++) {
        /* A new diameter each time, so that nothing is remembered. */
        mill_conditions_set_number(&conditions, MILL_KEY_DIAMETER,
                                   nextafter(mill_number_of(&conditions, MILL_KEY_DIAMETER), INFINITY));
        MILL_TRY(mill_model_predict(model, &(struct mill_case){ .conditions = conditions }, false, out, NULL,
                                    err));
    }
    mill_put_number(out, "seconds", (mill_clock_s() - start_s) / runs);
    return MILL_OK;
}

int main(void)
{
    gsl_set_error_handler_off();
    struct mill_error err;
    json_t *result = json_object();
    if (time_model(&mill_model_scallop, scallop, mill_put_object(result, "scallop"), &err) != MILL_OK ||
        time_model(&mill_model_forces, cycle, mill_put_object(result, "cycle"), &err) != MILL_OK) {
        fprintf(stderr, "%s\n", err.message);
        return EXIT_FAILURE;
    }
    json_dumpf(result, stdout, 0);
    json_decref(result);
    return EXIT_SUCCESS;
}
