#include "calibrate/sensor.h"

#include <gsl/gsl_linalg.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define LINEARITY_TO_WARN_PERCENT 1.0
#define CROSS_TALK_TO_WARN 0.1
#define DETERMINANT_MIN 0.05
enum { MOST = MILL_SENSOR_CHANNELS_MAX };

struct job {
    struct mill_sensor_loads loads;
    size_t count; /* of channels */
    double *matrix, *observed;
    struct mill_sensor_fit *out;
};

static enum mill_status check_loads(struct job *job, struct mill_error *err)
{
    for (size_t channel = 0; channel < job->count; channel++) {
        bool varies = false;
        for (size_t row = 0; row < job->loads.count; row++) {
            double load = job->loads.rows[row].load[channel];
            varies |= load != job->loads.rows[0].load[channel];
            job->out->quality[channel].full_scale = fmax(job->out->quality[channel].full_scale, fabs(load));
            job->matrix[row * (job->count + 1) + channel] = load;
            job->matrix[row * (job->count + 1) + job->count] = 1;
        }
        if (!varies)
            return MILL_FAIL(err, MILL_EDATA, "the load on %s never changes; add rows with other loads on it",
                             job->out->sensor.channels[channel].name);
    }
    return MILL_OK;
}

static enum mill_status fit_channel(struct job *job, size_t channel, struct mill_error *err)
{
    struct mill_sensor_channel *out = &job->out->sensor.channels[channel];
    struct mill_linear_fit *fit = &job->out->fits[channel];
    double largest = 0;
    for (size_t row = 0; row < job->loads.count; row++) {
        job->observed[row] = job->loads.rows[row].reading[channel];
        largest = fmax(largest, fabs(job->observed[row]));
    }
    MILL_TRY(mill_least_squares(
        &(struct mill_linear_problem){ job->matrix, job->observed, job->loads.count, job->count + 1 }, fit,
        err));
    if (!(fit->condition_number <= MILL_CONDITION_NUMBER_MAX))
        return MILL_FAIL(
            err, MILL_EDATA,
            "the loads cannot be told apart; add a row with no load, and load each direction on its own");
    double response = fabs(fit->value[channel]);
    if (response * job->out->quality[channel].full_scale <= 1e-9 * largest ||
        response <= fit->half_width[channel])
        return MILL_FAIL(err, MILL_EDATA,
                         "%s does not follow its load; check its cable, and that the columns are not swapped",
                         out->name);
    out->scale = 1 / fit->value[channel];
    out->offset = -fit->value[job->count] * out->scale;
    for (size_t load = 0; load < job->count; load++)
        job->out->cross_talk[channel][load] = load == channel ? 1 : fit->value[load] * out->scale;
    return MILL_OK;
}

static enum mill_status invert_cross_talk(struct job *job, struct mill_error *err)
{
    double factors[MOST][MOST];
    size_t order[MOST] = { 0 };
    memcpy(factors, job->out->cross_talk, sizeof factors);
    gsl_matrix_view lu = gsl_matrix_view_array_with_tda(factors[0], job->count, job->count, MOST);
    gsl_matrix_view inverse =
        gsl_matrix_view_array_with_tda(job->out->sensor.correction[0], job->count, job->count, MOST);
    gsl_permutation permutation = { job->count, order };
    int sign = 0;
    if (gsl_linalg_LU_decomp(&lu.matrix, &permutation, &sign) != GSL_SUCCESS ||
        fabs(gsl_linalg_LU_det(&lu.matrix, sign)) < DETERMINANT_MIN ||
        gsl_linalg_LU_invert(&lu.matrix, &permutation, &inverse.matrix) != GSL_SUCCESS)
        return MILL_FAIL(
            err, MILL_EDATA,
            "two channels read nearly the same, so their cross-talk cannot be undone; check the wiring");
    return MILL_OK;
}

double mill_sensor_residual(const struct mill_sensor_fit *fit, const struct mill_load_row *row,
                            size_t channel)
{
    const double *weights = fit->fits[channel].value;
    double fitted = weights[fit->sensor.count];
    for (size_t load = 0; load < fit->sensor.count; load++)
        fitted += weights[load] * row->load[load];
    return (row->reading[channel] - fitted) * fit->sensor.channels[channel].scale;
}

static void judge_channel(const struct job *job, size_t channel, struct mill_notes *notes)
{
    const struct mill_linear_fit *fit = &job->out->fits[channel];
    const char *name = job->out->sensor.channels[channel].name;
    const struct mill_load_row *worst = &job->loads.rows[0];
    for (size_t row = 1; row < job->loads.count; row++) {
        if (fabs(mill_sensor_residual(job->out, &job->loads.rows[row], channel)) >
            fabs(mill_sensor_residual(job->out, worst, channel)))
            worst = &job->loads.rows[row];
    }
    double linearity_percent = fit->degrees_of_freedom > 0
                                   ? 100 * fabs(mill_sensor_residual(job->out, worst, channel)) /
                                         job->out->quality[channel].full_scale
                                   : NAN;
    struct mill_channel_quality *quality = &job->out->quality[channel];
    quality->scale_from = 1 / (fit->value[channel] + fit->half_width[channel]);
    quality->scale_to = 1 / (fit->value[channel] - fit->half_width[channel]);
    quality->linearity_percent = linearity_percent;
    if (fit->degrees_of_freedom == 0)
        mill_note(notes, MILL_NOTE_EXACT_FIT,
                  "there are only as many rows as unknowns, so linearity is unknown; add more loads");
    if (linearity_percent > LINEARITY_TO_WARN_PERCENT)
        mill_note(notes, MILL_NOTE_SENSOR_NONLINEAR,
                  "%s departs from a straight line by %.2g %% of its largest load, on line %" PRIu64
                  "; check that row, the clamping and the drift",
                  name, linearity_percent, worst->line);
    for (size_t load = 0; load < job->count; load++) {
        double share = fabs(job->out->cross_talk[channel][load]) * job->out->quality[load].full_scale /
                       job->out->quality[channel].full_scale;
        if (load != channel && fabs(job->out->cross_talk[channel][load]) > CROSS_TALK_TO_WARN &&
            share > CROSS_TALK_TO_WARN)
            mill_note(notes, MILL_NOTE_CROSS_TALK,
                      "%s reads %.0f %% of the load on %s; check the direction of the loads, and the columns",
                      name, 100 * job->out->cross_talk[channel][load], job->out->sensor.channels[load].name);
    }
}

static enum mill_status calibrate(struct job *job, struct mill_notes *notes, struct mill_error *err)
{
    MILL_TRY(check_loads(job, err));
    for (size_t channel = 0; channel < job->count; channel++)
        MILL_TRY(fit_channel(job, channel, err));
    MILL_TRY(invert_cross_talk(job, err));
    for (size_t channel = 0; channel < job->count; channel++)
        judge_channel(job, channel, notes);
    return MILL_OK;
}

enum mill_status mill_calibrate_sensor(struct mill_sensor_loads loads, struct mill_sensor_fit *out,
                                       struct mill_notes *notes, struct mill_error *err)
{
    *out = (struct mill_sensor_fit){ .sensor = *loads.sensor };
    struct job job = { .loads = loads, .count = loads.sensor->count, .out = out };
    job.matrix = calloc(loads.count * (job.count + 1) + 1, sizeof *job.matrix);
    job.observed = calloc(loads.count + 1, sizeof *job.observed);
    enum mill_status status =
        job.matrix && job.observed ? calibrate(&job, notes, err) : MILL_FAIL_MEMORY(err);
    free(job.matrix);
    free(job.observed);
    return status;
}
