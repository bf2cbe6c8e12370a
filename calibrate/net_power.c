#include "calibrate/net_power.h"

#include <math.h>
#include <stdlib.h>

#include "calibrate/least_squares.h"

static enum mill_status fit_net(const struct mill_power_test *tests, size_t count, size_t unknowns,
                                struct mill_linear_fit *fit, struct mill_error *err)
{
    double *matrix = calloc(count * (unknowns + 1), sizeof *matrix);
    if (!matrix)
        return MILL_FAIL_MEMORY(err);
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < unknowns; k++)
            matrix[i * unknowns + k] = tests[i].model_w[k];
        matrix[count * unknowns + i] = tests[i].net_w;
    }
    enum mill_status status = mill_least_squares(
        &(struct mill_linear_problem){ matrix, matrix + count * unknowns, count, unknowns }, fit, err);
    free(matrix);
    return status;
}

enum mill_status mill_efficiency_fit(const struct mill_power_test *tests, size_t count,
                                     struct mill_efficiency *out, struct mill_notes *notes,
                                     struct mill_error *err)
{
    struct mill_linear_fit fit;
    *out = (struct mill_efficiency){ NAN, NAN, NAN };
    MILL_TRY(fit_net(tests, count, 1, &fit, err));
    double efficiency = 1 / fit.value[0];

    if (!(efficiency >= MILL_EFFICIENCY_LOWEST && efficiency <= MILL_EFFICIENCY_HIGHEST)) {
        mill_note(notes, MILL_NOTE_IMPLAUSIBLE_EFFICIENCY,
                  "forces and power give an efficiency of %.3g, which is not used; check both scales",
                  efficiency);
        return MILL_OK;
    }
    if (efficiency > 1.02)
        mill_note(notes, MILL_NOTE_IMPLAUSIBLE_EFFICIENCY,
                  "the efficiency comes out over 1, at %.3f; check the scales of force and power",
                  efficiency);
    out->value = efficiency;
    out->low = 1 / (fit.value[0] + fit.half_width[0]);
    if (fit.value[0] > fit.half_width[0])
        out->high = 1 / (fit.value[0] - fit.half_width[0]);
    return MILL_OK;
}

enum mill_status mill_calibrate_from_power(const struct mill_power_test *tests, size_t count,
                                           struct mill_power_fit *out, struct mill_notes *notes,
                                           struct mill_error *err)
{
    struct mill_linear_fit fit;
    MILL_TRY(fit_net(tests, count, 2, &fit, err));
    if (!(fit.condition_number <= MILL_CONDITION_NUMBER_MAX))
        return MILL_FAIL(err, MILL_EDATA,
                         "Ktc and Kte cannot be told apart from the power of these tests; add one like '%s' "
                         "at half or twice its feed per tooth",
                         tests[0].id);
    if (fit.degrees_of_freedom == 0)
        mill_note(notes, MILL_NOTE_EXACT_FIT,
                  "two tests fit exactly and give no intervals; add one at another feed");
    if (fit.value[1] < -1e-5 * fabs(fit.value[0]))
        mill_note(notes, MILL_NOTE_UNPHYSICAL_COEFFICIENTS,
                  "Kte is negative (%.3g), which is unphysical; check the idle power", fit.value[1]);
    *out = (struct mill_power_fit){ .calibration = mill_calibration_unknown(),
                                    .ktc_half_width = fit.half_width[0],
                                    .kte_half_width = fit.half_width[1],
                                    .rms_residual_w = sqrt(fit.residual_squares / (double)count),
                                    .degrees_of_freedom = fit.degrees_of_freedom };
    struct mill_calibration *calibration = &out->calibration;
    calibration->model.k[MILL_KTC] = fit.value[0];
    calibration->model.k[MILL_KTE] = fit.value[1];
    calibration->is_from_power = true;
    calibration->is_unphysical = !(fit.value[0] > 0);
    return MILL_OK;
}

double mill_power_residual_w(const struct mill_power_fit *fit, const struct mill_power_test *test)
{
    const double *k = fit->calibration.model.k;
    return test->net_w - k[MILL_KTC] * test->model_w[0] - k[MILL_KTE] * test->model_w[1];
}
