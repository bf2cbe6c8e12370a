#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "analyze/signal/fft.h"
#include "analyze/surface/filter.h"

/* With this, half of a sine at the cut-off passes. */
#define ALPHA sqrt(M_LN2 / M_PI)
/* Under this share of the kernel, the FFT's rounding would show. */
#define WEIGHT_MIN 1e-9

struct kernel {
    double *weights;
    size_t reach;
};

static enum mill_status filter_whole(struct mill_heights heights, struct kernel kernel, double *out,
                                     struct mill_error *err)
{
    MILL_TRY(mill_fft_correlate(heights.um, heights.count, kernel.weights, kernel.reach, out, err));
    /* Each weight becomes the sum of those up to it, which is what falls beyond an end. */
    for (size_t k = 1; k < kernel.reach; k++)
        kernel.weights[k] += kernel.weights[k - 1];
    for (size_t i = 0; i < heights.count; i++) {
        size_t to_end = heights.count - 1 - i;
        if (i < kernel.reach || to_end < kernel.reach)
            out[i] /= 1 - (i < kernel.reach ? kernel.weights[kernel.reach - 1 - i] : 0) -
                      (to_end < kernel.reach ? kernel.weights[kernel.reach - 1 - to_end] : 0);
    }
    return MILL_OK;
}

static enum mill_status filter_with_gaps(struct mill_heights heights, struct kernel kernel, double *out,
                                         struct mill_error *err)
{
    double *values = calloc(2 * heights.count, sizeof *values);
    if (!values)
        return MILL_FAIL_MEMORY(err);
    double *weights = values + heights.count;
    for (size_t i = 0; i < heights.count; i++)
        values[i] = !isnan(heights.um[i]);
    enum mill_status status =
        mill_fft_correlate(values, heights.count, kernel.weights, kernel.reach, weights, err);
    for (size_t i = 0; i < heights.count; i++)
        values[i] = isnan(heights.um[i]) ? 0 : heights.um[i];
    if (status == MILL_OK)
        status = mill_fft_correlate(values, heights.count, kernel.weights, kernel.reach, out, err);
    for (size_t i = 0; i < heights.count && status == MILL_OK; i++)
        out[i] = weights[i] > WEIGHT_MIN ? out[i] / weights[i] : NAN;
    free(values);
    return status;
}

enum mill_status mill_gaussian(struct mill_heights heights, double cutoff_um, double *out,
                               struct mill_error *err)
{
    struct kernel kernel = { .reach =
                                 (size_t)fmin((double)heights.count, cutoff_um / heights.spacing_um + 1e-6) };
    if (kernel.reach == 0) {
        memcpy(out, heights.um, heights.count * sizeof *out);
        return MILL_OK;
    }
    kernel.weights = calloc(2 * kernel.reach + 1, sizeof *kernel.weights);
    if (!kernel.weights)
        return MILL_FAIL_MEMORY(err);
    double sum = 0;
    for (size_t k = 0; k <= 2 * kernel.reach; k++) {
        kernel.weights[k] = exp(
            -M_PI * pow(((double)k - (double)kernel.reach) * heights.spacing_um / (ALPHA * cutoff_um), 2));
        sum += kernel.weights[k];
    }
    for (size_t k = 0; k <= 2 * kernel.reach; k++)
        kernel.weights[k] /= sum;
    bool has_gaps = false;
    for (size_t i = 0; i < heights.count; i++)
        has_gaps |= isnan(heights.um[i]);
    enum mill_status status = (has_gaps ? filter_with_gaps : filter_whole)(heights, kernel, out, err);
    free(kernel.weights);
    return status;
}

enum mill_status mill_gaussian_again(struct mill_heights heights, double cutoff_um, double *out,
                                     struct mill_error *err)
{
    double *raised_um = calloc(heights.count + 1, sizeof *raised_um);
    if (!raised_um)
        return MILL_FAIL_MEMORY(err);
    for (size_t i = 0; i < heights.count; i++)
        raised_um[i] = heights.um[i] < out[i] ? out[i] : heights.um[i];
    heights.um = raised_um;
    enum mill_status status = mill_gaussian(heights, cutoff_um, out, err);
    free(raised_um);
    return status;
}
