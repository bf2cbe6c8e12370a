#include "calibrate/sensor.h"

#include <gsl/gsl_linalg.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "calibrate/least_squares.h"

#define SEPARATION_MIN 0.01
#define LINEARITY_TO_WARN_PERCENT 1.0
#define CROSS_TALK_TO_WARN 0.1
#define DETERMINANT_MIN 0.05
enum { MOST = MILL_SENSOR_CHANNELS_MAX };

struct job {
    const struct mill_load_sheet *sheet;
    size_t count;
    double *matrix, *observed;
    struct mill_linear_fit fits[MOST]; /* the loads' weights, then the reading at no load */
    double full_scale[MOST], cross_talk[MOST][MOST];
    struct mill_sensor sensor;
};

static enum mill_status check_loads(struct job *job, struct mill_error *err)
{
    for (size_t channel = 0; channel < job->count; channel++) {
        bool varies = false;
        for (size_t row = 0; row < job->sheet->count; row++) {
            double load = job->sheet->rows[row].load[channel];
            varies |= load != job->sheet->rows[0].load[channel];
            job->full_scale[channel] = fmax(job->full_scale[channel], fabs(load));
            job->matrix[row * (job->count + 1) + channel] = load;
            job->matrix[row * (job->count + 1) + job->count] = 1;
        }
        if (!varies)
            return MILL_FAIL(err, MILL_EDATA, "the load on %s never changes; add rows with other loads on it",
                             job->sensor.channels[channel].name);
    }
    return MILL_OK;
}

static enum mill_status fit_channel(struct job *job, size_t channel, struct mill_error *err)
{
    struct mill_sensor_channel *out = &job->sensor.channels[channel];
    struct mill_linear_fit *fit = &job->fits[channel];
    double largest = 0;
    for (size_t row = 0; row < job->sheet->count; row++) {
        job->observed[row] = job->sheet->rows[row].reading[channel];
        largest = fmax(largest, fabs(job->observed[row]));
    }
    MILL_TRY(mill_least_squares(
        &(struct mill_linear_problem){ job->matrix, job->observed, job->sheet->count, job->count + 1 }, fit,
        err));
    if (!(fit->separation >= SEPARATION_MIN))
        return MILL_FAIL(
            err, MILL_EDATA,
            "the loads cannot be told apart; add a row with no load, and load each direction on its own");
    double response = fabs(fit->value[channel]);
    if (response * job->full_scale[channel] <= 1e-9 * largest || response <= fit->half_width[channel])
        return MILL_FAIL(err, MILL_EDATA,
                         "%s does not follow its load; check its cable, and that the columns are not swapped",
                         out->name);
    out->scale = 1 / fit->value[channel];
    out->offset = -fit->value[job->count] * out->scale;
    for (size_t load = 0; load < job->count; load++)
        job->cross_talk[channel][load] = load == channel ? 1 : fit->value[load] * out->scale;
    return MILL_OK;
}

static enum mill_status invert_cross_talk(struct job *job, struct mill_error *err)
{
    double factors[MOST][MOST];
    size_t order[MOST] = { 0 };
    memcpy(factors, job->cross_talk, sizeof factors);
    gsl_matrix_view lu = gsl_matrix_view_array_with_tda(factors[0], job->count, job->count, MOST);
    gsl_matrix_view inverse =
        gsl_matrix_view_array_with_tda(job->sensor.correction[0], job->count, job->count, MOST);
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

/* In the load's unit. */
static double residual_of(const struct job *job, const struct mill_load_row *row, size_t channel)
{
    const struct mill_linear_fit *fit = &job->fits[channel];
    double fitted = fit->value[job->count];
    for (size_t load = 0; load < job->count; load++)
        fitted += fit->value[load] * row->load[load];
    return (row->reading[channel] - fitted) * job->sensor.channels[channel].scale;
}

static void put_quality(const struct job *job, size_t channel, json_t *entry, struct mill_notes *notes)
{
    const struct mill_linear_fit *fit = &job->fits[channel];
    const char *name = job->sensor.channels[channel].name;
    const struct mill_load_row *worst = &job->sheet->rows[0];
    for (size_t row = 1; row < job->sheet->count; row++) {
        if (fabs(residual_of(job, &job->sheet->rows[row], channel)) > fabs(residual_of(job, worst, channel)))
            worst = &job->sheet->rows[row];
    }
    double linearity_percent = fit->degrees_of_freedom > 0
                                   ? 100 * fabs(residual_of(job, worst, channel)) / job->full_scale[channel]
                                   : NAN;
    mill_put_number(entry, "scale_from", 1 / (fit->value[channel] + fit->half_width[channel]));
    mill_put_number(entry, "scale_to", 1 / (fit->value[channel] - fit->half_width[channel]));
    mill_put_number(entry, "full_scale", job->full_scale[channel]);
    mill_put_number(entry, "linearity_percent", linearity_percent);
    if (fit->degrees_of_freedom == 0)
        mill_note(notes, MILL_NOTE_EXACT_FIT,
                  "there are only as many rows as unknowns, so linearity is unknown; add more loads");
    if (linearity_percent > LINEARITY_TO_WARN_PERCENT)
        mill_note(notes, MILL_NOTE_SENSOR_NONLINEAR,
                  "%s departs from a straight line by %.2g %% of its largest load, on line %" PRIu64
                  "; check that row, the clamping and the drift",
                  name, linearity_percent, worst->line);
    for (size_t load = 0; load < job->count; load++) {
        double share =
            fabs(job->cross_talk[channel][load]) * job->full_scale[load] / job->full_scale[channel];
        if (load != channel && fabs(job->cross_talk[channel][load]) > CROSS_TALK_TO_WARN &&
            share > CROSS_TALK_TO_WARN)
            mill_note(notes, MILL_NOTE_CROSS_TALK,
                      "%s reads %.0f %% of the load on %s; check the direction of the loads, and the columns",
                      name, 100 * job->cross_talk[channel][load], job->sensor.channels[load].name);
    }
}

static enum mill_status calibrate(struct job *job, json_t *out, struct mill_notes *notes,
                                  struct mill_error *err)
{
    MILL_TRY(check_loads(job, err));
    for (size_t channel = 0; channel < job->count; channel++)
        MILL_TRY(fit_channel(job, channel, err));
    MILL_TRY(invert_cross_talk(job, err));
    mill_sensor_put(out, &job->sensor);
    json_t *cross_talk = mill_put_array(out, "cross_talk");
    for (size_t channel = 0; channel < job->count; channel++) {
        put_quality(job, channel, json_array_get(mill_get(out, "channels"), channel), notes);
        json_array_append_new(cross_talk, mill_json_numbers(job->cross_talk[channel], job->count));
    }
    json_t *rows = mill_put_array(out, "rows");
    for (size_t row = 0; row < job->sheet->count; row++) {
        const struct mill_load_row *loads = &job->sheet->rows[row];
        double residuals[MOST];
        for (size_t channel = 0; channel < job->count; channel++)
            residuals[channel] = residual_of(job, loads, channel);
        json_t *entry = mill_append_object(rows);
        mill_put_count(entry, "line", loads->line);
        mill_put(entry, "loads", mill_json_numbers(loads->load, job->count));
        mill_put(entry, "readings", mill_json_numbers(loads->reading, job->count));
        mill_put(entry, "residuals", mill_json_numbers(residuals, job->count));
    }
    return MILL_OK;
}

enum mill_status mill_calibrate_sensor(const struct mill_load_sheet *sheet, json_t *out,
                                       struct mill_notes *notes, struct mill_error *err)
{
    struct job job = { .sheet = sheet, .count = sheet->sensor.count, .sensor = sheet->sensor };
    job.matrix = calloc(sheet->count * (job.count + 1) + 1, sizeof *job.matrix);
    job.observed = calloc(sheet->count + 1, sizeof *job.observed);
    enum mill_status status =
        job.matrix && job.observed ? calibrate(&job, out, notes, err) : MILL_FAIL_MEMORY(err);
    free(job.matrix);
    free(job.observed);
    return status;
}
