/* A simulated dynamometer: the force engine's revolution between air and ramps, with offset, drift
 * and noise. */
#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdlib.h>

#include "acquire/drivers/pacer.h"
#include "analyze/models/engine.h"

#define SECONDS_PER_CUT 3.0
#define AIR_MAX_S 2.0
enum { TABLE_ANGLES = 3600, BLOCK_FRAMES_MAX = 4096 };

/* A three-flute slot in Al 7075-T6. */
static const struct {
    enum mill_key_id key;
    const char *value;
} defaults[] = {
    { MILL_KEY_RATE, "10000" }, { MILL_KEY_DIAMETER, "12" },    { MILL_KEY_FLUTES, "3" },
    { MILL_KEY_HELIX, "30" },   { MILL_KEY_RPM, "4500" },       { MILL_KEY_FEED_PER_TOOTH, "0.08" },
    { MILL_KEY_AP, "3" },       { MILL_KEY_DIRECTION, "down" }, { MILL_KEY_KTC, "905" },
    { MILL_KEY_KRC, "570" },    { MILL_KEY_KAC, "285" },        { MILL_KEY_KTE, "13" },
    { MILL_KEY_KRE, "12" },     { MILL_KEY_KAE, "1" },
};

/* Each axis errs differently, so that mixing them up shows. */
static const double zero_shares[MILL_AXES] = { 1, -1, 2 };

struct simulation {
    double force_n[TABLE_ANGLES + 1][MILL_AXES];
    double turns_per_s, first_turn;
    double air_s, ramp_s, cut_s, cuts;
    bool is_idle;
    double noise_n, offset_n, drift_n_s;
    gsl_rng *random;
    struct mill_pacer pacer;
};

static enum mill_status fill_defaults(struct mill_conditions *conditions, struct mill_error *err)
{
    struct mill_conditions fallback = { 0 };
    for (size_t i = 0; i < MILL_COUNT(defaults); i++)
        MILL_TRY(mill_conditions_set(&fallback, defaults[i].key, defaults[i].value,
                                     (struct mill_notation){ .mark = '.' }, err));
    mill_conditions_fill(conditions, &fallback);
    if (mill_is(conditions, MILL_KEY_RUNOUT, "fit"))
        mill_conditions_unset(conditions, MILL_KEY_RUNOUT);
    if (!mill_has(conditions, MILL_KEY_AE))
        mill_conditions_set_number(conditions, MILL_KEY_AE, mill_number_of(conditions, MILL_KEY_DIAMETER));
    return MILL_OK;
}

static enum mill_status tabulate_force(const struct mill_conditions *conditions, struct simulation *sim,
                                       struct mill_error *err)
{
    double true_rpm =
        mill_programmed_rpm(conditions) * (1 + mill_number_of(conditions, MILL_KEY_SPEED_ERROR) / 100);
    struct mill_cut cut;
    double k[MILL_COEFFICIENTS];
    struct mill_edges edges;
    MILL_TRY(mill_cut_from_conditions(conditions, true_rpm, &cut, err));
    MILL_TRY(mill_coefficients_from_conditions(conditions, k, NULL, err));
    MILL_TRY(mill_edges_build(&cut, &edges, err));
    double step_rad = 2 * M_PI / TABLE_ANGLES;
    for (size_t angle = 0; angle <= TABLE_ANGLES; angle++) {
        struct mill_unit_loads unit;
        double loads[MILL_LOADS];
        mill_engine_at(&edges, (double)angle * step_rad, step_rad, &unit);
        mill_engine_combine(&unit, k, loads);
        for (size_t axis = 0; axis < MILL_AXES; axis++)
            sim->force_n[angle][axis] = loads[axis];
    }
    mill_edges_free(&edges);
    sim->turns_per_s = true_rpm / 60;
    return MILL_OK;
}

static enum mill_status plan_time(const struct mill_conditions *conditions, struct simulation *sim,
                                  struct mill_error *err)
{
    sim->cuts = mill_number_of(conditions, MILL_KEY_CUTS);
    double duration_s = mill_has(conditions, MILL_KEY_DURATION)
                            ? mill_number_of(conditions, MILL_KEY_DURATION)
                            : sim->cuts * SECONDS_PER_CUT;
    double usual_air_s = fmin(AIR_MAX_S, duration_s / sim->cuts / 6);
    sim->air_s = mill_has(conditions, MILL_KEY_AIR) ? mill_number_of(conditions, MILL_KEY_AIR) : usual_air_s;
    sim->ramp_s = mill_has(conditions, MILL_KEY_RAMP) ? mill_number_of(conditions, MILL_KEY_RAMP)
                                                      : fmin(sim->air_s, usual_air_s) / 2;
    sim->cut_s = (duration_s - (sim->cuts + 1) * sim->air_s) / sim->cuts;
    sim->pacer.total = (uint64_t)llround(duration_s * mill_number_of(conditions, MILL_KEY_RATE));
    if (sim->cut_s <= 2 * sim->ramp_s)
        return MILL_FAIL(
            err, MILL_EDATA,
            "air (%g s) and ramp (%g s) leave no steady cut in %g s; shorten them or raise duration",
            sim->air_s, sim->ramp_s, duration_s);
    return MILL_OK;
}

/* The recording names the cut as a technician would. What a calibration has to find is kept apart, as the
 * truth. */
static void describe(struct mill_device *device, struct mill_conditions conditions)
{
    mill_put(device->description, "truth",
             mill_conditions_to_json(&conditions, MILL_GROUP_CUT, MILL_GROUP_MATERIAL));
    mill_conditions_unset(&conditions, MILL_KEY_FAST);
    mill_put(device->description, "settings",
             mill_conditions_to_json(&conditions, MILL_GROUP_SIMULATION, MILL_GROUP_SIMULATION));
    json_object_update_new(device->conditions,
                           mill_conditions_to_json(&conditions, MILL_GROUP_CUT, MILL_GROUP_TOOL));
    device->simulated = true;
    device->rate_hz = mill_number_of(&conditions, MILL_KEY_RATE);
    mill_device_add_channel(device, "Fx", "N", 1);
    mill_device_add_channel(device, "Fy", "N", 2);
    mill_device_add_channel(device, "Fz", "N", 3);
}

static enum mill_status open_sim(struct mill_device *device, struct mill_error *err)
{
    struct simulation *sim = calloc(1, sizeof *sim);
    device->state = sim;
    if (sim)
        sim->random = gsl_rng_alloc(gsl_rng_mt19937);
    if (!sim || !sim->random)
        return MILL_FAIL_MEMORY(err);
    struct mill_conditions conditions = device->settings;
    MILL_TRY(fill_defaults(&conditions, err));
    MILL_TRY(tabulate_force(&conditions, sim, err));
    MILL_TRY(plan_time(&conditions, sim, err));
    /* GSL reads a seed of 0 as 4357. */
    gsl_rng_set(sim->random, (unsigned long)mill_number_of(&conditions, MILL_KEY_SEED) + 1);
    sim->first_turn = gsl_rng_uniform(sim->random);
    sim->is_idle = mill_is(&conditions, MILL_KEY_ROLE, "idle");
    sim->noise_n = mill_number_of(&conditions, MILL_KEY_NOISE);
    sim->offset_n = mill_number_of(&conditions, MILL_KEY_OFFSET);
    sim->drift_n_s = mill_number_of(&conditions, MILL_KEY_DRIFT);
    device->kind = mill_pacer_kind(device);
    describe(device, conditions);
    return MILL_OK;
}

/* From 0 in the air to 1 in the steady cut. */
static double engagement_at(const struct simulation *sim, double time_s)
{
    double into_cut_s = fmod(time_s, sim->air_s + sim->cut_s) - sim->air_s;
    if (into_cut_s < 0 || sim->is_idle)
        return 0;
    double from_edge_s = fmin(into_cut_s, sim->cut_s - into_cut_s);
    return from_edge_s >= sim->ramp_s ? 1 : from_edge_s / sim->ramp_s;
}

static void simulate_frame(const struct simulation *sim, double time_s, float frame[MILL_AXES])
{
    double turns = sim->first_turn + sim->turns_per_s * time_s;
    double place = (turns - floor(turns)) * TABLE_ANGLES;
    size_t index = (size_t)place < TABLE_ANGLES ? (size_t)place : TABLE_ANGLES - 1;
    double engagement = engagement_at(sim, time_s);
    for (size_t axis = 0; axis < MILL_AXES; axis++) {
        double before_n = sim->force_n[index][axis];
        double force_n = before_n + (place - (double)index) * (sim->force_n[index + 1][axis] - before_n);
        double zero_n = zero_shares[axis] * (sim->offset_n + sim->drift_n_s * time_s);
        frame[axis] =
            (float)(engagement * force_n + zero_n + gsl_ran_gaussian_ziggurat(sim->random, sim->noise_n));
    }
}

static enum mill_status poll_sim(struct mill_device *device, bool *ended, struct mill_error *err)
{
    (void)err;
    struct simulation *sim = device->state;
    float block[BLOCK_FRAMES_MAX][MILL_AXES];
    uint64_t first = sim->pacer.done;
    size_t count = mill_pacer_next(&sim->pacer, device, BLOCK_FRAMES_MAX);
    for (size_t i = 0; i < count; i++)
        simulate_frame(sim, (double)(first + i) / device->rate_hz, block[i]);
    mill_device_deliver(device, block[0], count);
    *ended = sim->pacer.done == sim->pacer.total;
    return MILL_OK;
}

static void close_sim(struct mill_device *device)
{
    struct simulation *sim = device->state;
    gsl_rng_free(sim->random);
    free(sim);
}

const struct mill_driver mill_driver_sim = {
    .name = "sim",
    .form = "sim",
    .summary = "Simulated dynamometer, driven by the force model",
    .open = open_sim,
    .poll = poll_sim,
    .close = close_sim,
};
