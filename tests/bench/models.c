/* Times a scallop and a trochoidal cycle's forces, from conditions to result, and prints both as JSON for
 * models.py. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/clock.h"
#include "base/context.h"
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
        struct mill_case one = mill_case_of(&conditions);
        MILL_TRY(model->predict(&one, (struct mill_case_output){ .result = out }, NULL, err));
    }
    mill_put_number(out, "seconds", (mill_clock_s() - start_s) / runs);
    return MILL_OK;
}

static enum mill_status time_models(void *result, struct mill_error *err)
{
    MILL_TRY(time_model(&mill_model_scallop, scallop, mill_put_object(result, "scallop"), err));
    return time_model(&mill_model_forces, cycle, mill_put_object(result, "cycle"), err);
}

int main(void)
{
    struct mill_error err = { "out of memory" };
    struct mill_context *context = mill_context_new();
    json_t *result = json_object();
    bool is_done = context && mill_context_run(context, time_models, result, &err) == MILL_OK;
    if (is_done)
        json_dumpf(result, stdout, 0);
    else
        fprintf(stderr, "%s\n", err.message);
    json_decref(result);
    mill_context_free(context);
    return is_done ? EXIT_SUCCESS : EXIT_FAILURE;
}
