#include "analyze/signal/overview.h"

#include <math.h>
#include <stdlib.h>

static const struct mill_bin empty_bin = { 0, NAN, NAN, NAN, NAN };

struct scan {
    struct mill_overview *overview;
    uint64_t frames_done;
};

static void merge(struct mill_bin *into, struct mill_bin other)
{
    if (!(other.count > 0))
        return;
    if (into->count == 0) {
        *into = other;
        return;
    }
    double share = other.count / (into->count + other.count);
    double step = other.mean - into->mean;
    into->count += other.count;
    into->mean += share * step;
    into->variance += share * (other.variance - into->variance) + share * (1 - share) * step * step;
    into->min = other.min < into->min ? other.min : into->min;
    into->max = other.max > into->max ? other.max : into->max;
}

static struct mill_bin describe(const double *values, size_t count, size_t stride)
{
    struct mill_bin bin = { .min = INFINITY, .max = -INFINITY };
    /* Sums are taken about one of the samples, so that a large offset costs no digits. */
    double origin = NAN;
    for (size_t i = 0; i < count && isnan(origin); i++)
        origin = values[i * stride];
    double sum = 0;
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        double value = values[i * stride];
        if (isnan(value))
            continue;
        bin.count++;
        sum += value - origin;
        squares += (value - origin) * (value - origin);
        bin.min = value < bin.min ? value : bin.min;
        bin.max = value > bin.max ? value : bin.max;
    }
    if (bin.count == 0)
        return empty_bin;
    bin.mean = origin + sum / bin.count;
    bin.variance = fmax(0, (squares - sum * sum / bin.count) / bin.count);
    return bin;
}

static enum mill_status take_block(void *context, const double *frames, size_t count, struct mill_error *err)
{
    (void)err;
    struct scan *scan = context;
    const struct mill_overview *overview = scan->overview;
    size_t width = overview->channel_count;
    while (count > 0) {
        size_t bin = (size_t)(scan->frames_done / overview->frames_per_bin);
        uint64_t room = overview->frames_per_bin - scan->frames_done % overview->frames_per_bin;
        size_t part = room < count ? (size_t)room : count;
        for (size_t channel = 0; channel < width; channel++)
            merge(&overview->bins[bin * width + channel], describe(frames + channel, part, width));
        frames += part * width;
        count -= part;
        scan->frames_done += part;
    }
    return MILL_OK;
}

static enum mill_status allocate(struct mill_overview *overview, struct mill_error *err)
{
    uint64_t frames = overview->span.end - overview->span.first;
    overview->bin_count = (size_t)((frames + overview->frames_per_bin - 1) / overview->frames_per_bin);
    size_t total = overview->bin_count * overview->channel_count;
    overview->bins = calloc(total + 1, sizeof *overview->bins);
    if (!overview->bins)
        return MILL_FAIL_MEMORY(err);
    for (size_t i = 0; i < total; i++)
        overview->bins[i] = empty_bin;
    return MILL_OK;
}

enum mill_status mill_overview_scan(const struct mill_selection *selection, struct mill_span span,
                                    size_t bins_max, struct mill_overview *overview, struct mill_error *err)
{
    uint64_t frames = span.end - span.first;
    *overview = (struct mill_overview){
        .channel_count = selection->count,
        .span = span,
        .frames_per_bin = frames > bins_max ? (frames + bins_max - 1) / bins_max : 1,
    };
    MILL_TRY(allocate(overview, err));
    struct scan scan = { .overview = overview };
    enum mill_status status = mill_selection_stream(selection, span, take_block, &scan, err);
    if (status != MILL_OK)
        mill_overview_free(overview);
    return status;
}

enum mill_status mill_overview_thin(const struct mill_overview *overview, size_t bins_max,
                                    struct mill_overview *thinned, struct mill_error *err)
{
    size_t width = overview->channel_count;
    size_t group = overview->bin_count > bins_max ? (overview->bin_count + bins_max - 1) / bins_max : 1;
    *thinned = *overview;
    thinned->frames_per_bin *= group;
    MILL_TRY(allocate(thinned, err));
    for (size_t bin = 0; bin < overview->bin_count; bin++) {
        for (size_t channel = 0; channel < width; channel++)
            merge(&thinned->bins[bin / group * width + channel], overview->bins[bin * width + channel]);
    }
    return MILL_OK;
}

struct mill_bin mill_overview_pool(const struct mill_overview *overview, size_t channel, double first_frame,
                                   double end_frame)
{
    double size = (double)overview->frames_per_bin;
    double frames = (double)(overview->span.end - overview->span.first);
    double first = fmax(0, first_frame - (double)overview->span.first);
    double end = fmin(frames, end_frame - (double)overview->span.first);
    struct mill_bin pooled = empty_bin;
    for (size_t i = (size_t)(first / size); (double)i * size < end; i++) {
        double bin_first = (double)i * size;
        double bin_end = fmin(frames, bin_first + size);
        struct mill_bin bin = overview->bins[i * overview->channel_count + channel];
        bin.count *= (fmin(end, bin_end) - fmax(first, bin_first)) / (bin_end - bin_first);
        merge(&pooled, bin);
    }
    return pooled;
}

static size_t bin_of(const struct mill_overview *overview, uint64_t frame)
{
    return (size_t)((frame - overview->span.first) / overview->frames_per_bin);
}

struct mill_extremes mill_overview_extremes(const struct mill_overview *overview, size_t channel,
                                            struct mill_span span)
{
    struct mill_extremes extremes = { INFINITY, -INFINITY };
    for (size_t i = bin_of(overview, span.first), last = bin_of(overview, span.end - 1); i <= last; i++) {
        const struct mill_bin *bin = &overview->bins[i * overview->channel_count + channel];
        extremes.low = bin->min < extremes.low ? bin->min : extremes.low;
        extremes.high = bin->max > extremes.high ? bin->max : extremes.high;
    }
    return extremes;
}

void mill_overview_erase(struct mill_overview *overview, struct mill_span span)
{
    size_t width = overview->channel_count;
    for (size_t i = bin_of(overview, span.first) * width; i < (bin_of(overview, span.end - 1) + 1) * width;
         i++)
        overview->bins[i] = empty_bin;
}

void mill_overview_free(struct mill_overview *overview)
{
    free(overview->bins);
    *overview = (struct mill_overview){ 0 };
}
