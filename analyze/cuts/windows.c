#include "analyze/cuts/windows.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/grow.h"

enum { PLACES_NAMED_MAX = 4 };

enum mill_status mill_cut_windows_add(struct mill_cut_windows *windows, const struct mill_cut_window *cut,
                                      struct mill_error *err)
{
    struct mill_cut_window *grown =
        mill_grow(windows->cut, windows->count, &windows->capacity, sizeof *grown);
    if (!grown)
        return MILL_FAIL_MEMORY(err);
    windows->cut = grown;
    windows->cut[windows->count++] = *cut;
    return MILL_OK;
}

static void keep_outliers_in_cuts(struct mill_cut_windows *windows)
{
    struct mill_spans *outliers = &windows->outliers;
    size_t kept = 0;
    size_t cut = 0;
    for (size_t i = 0; i < outliers->count; i++) {
        while (cut < windows->count && windows->cut[cut].steady.end <= outliers->span[i].first)
            cut++;
        if (cut < windows->count && windows->cut[cut].steady.first < outliers->span[i].end)
            outliers->span[kept++] = outliers->span[i];
    }
    outliers->count = kept;
}

void mill_cut_windows_tidy(struct mill_cut_windows *windows)
{
    keep_outliers_in_cuts(windows);
    size_t earlier_number = 0;
    windows->passes = 0;
    for (struct mill_cut_window *cut = windows->cut; cut < windows->cut + windows->count; cut++) {
        windows->passes += cut->pass != earlier_number;
        earlier_number = cut->pass;
        cut->pass = windows->passes;
    }
}

void mill_cut_windows_free(struct mill_cut_windows *windows)
{
    free(windows->cut);
    free(windows->outliers.span);
    *windows = (struct mill_cut_windows){ 0 };
}

struct mill_level mill_air_level_at(const struct mill_air_window air[MILL_SIDES], double sample)
{
    if (!air[MILL_BEFORE].found || !air[MILL_AFTER].found) {
        const struct mill_air_window *only = &air[air[MILL_BEFORE].found ? MILL_BEFORE : MILL_AFTER];
        return only->found ? only->level : (struct mill_level){ 0 };
    }
    double from = mill_span_middle(air[MILL_BEFORE].span);
    double share = (sample - from) / (mill_span_middle(air[MILL_AFTER].span) - from);
    struct mill_level level = air[MILL_BEFORE].level;
    for (size_t part = 0; part < MILL_LEVEL_PARTS; part++)
        level.part[part] += share * (air[MILL_AFTER].level.part[part] - level.part[part]);
    return level;
}

double mill_air_scatter(const struct mill_air_window air[MILL_SIDES])
{
    if (air[MILL_BEFORE].found && air[MILL_AFTER].found)
        return fmin(air[MILL_BEFORE].scatter, air[MILL_AFTER].scatter);
    return air[air[MILL_BEFORE].found ? MILL_BEFORE : MILL_AFTER].scatter;
}

enum mill_status mill_spans_add(struct mill_spans *spans, struct mill_span span, struct mill_error *err)
{
    if (spans->count > 0 && span.first <= spans->span[spans->count - 1].end) {
        struct mill_span *last = &spans->span[spans->count - 1];
        if (span.end > last->end)
            last->end = span.end;
        return MILL_OK;
    }
    struct mill_span *grown = mill_grow(spans->span, spans->count, &spans->capacity, sizeof *grown);
    if (!grown)
        return MILL_FAIL_MEMORY(err);
    spans->span = grown;
    spans->span[spans->count++] = span;
    return MILL_OK;
}

enum mill_status mill_spans_unite(struct mill_spans *spans, const struct mill_spans *others,
                                  struct mill_error *err)
{
    struct mill_spans both = { 0 };
    enum mill_status status = MILL_OK;
    for (size_t own = 0, other = 0; status == MILL_OK && (own < spans->count || other < others->count);) {
        bool takes_own = other == others->count ||
                         (own < spans->count && spans->span[own].first < others->span[other].first);
        status = mill_spans_add(&both, takes_own ? spans->span[own++] : others->span[other++], err);
    }
    free(spans->span);
    *spans = both;
    return status;
}

void mill_spans_format(const struct mill_spans *spans, double first_s, double sample_s,
                       char out[MILL_PLACES_TEXT_MAX])
{
    out[0] = '\0';
    for (size_t i = 0; i < spans->count && i < PLACES_NAMED_MAX; i++) {
        size_t used = strlen(out);
        mill_format(out + used, MILL_PLACES_TEXT_MAX - used, "%s%.3f to %.3f s", i > 0 ? ", " : "at ",
                    first_s + (double)spans->span[i].first * sample_s,
                    first_s + (double)spans->span[i].end * sample_s);
    }
    size_t used = strlen(out);
    if (spans->count > PLACES_NAMED_MAX)
        mill_format(out + used, MILL_PLACES_TEXT_MAX - used, " and %zu more places",
                    spans->count - PLACES_NAMED_MAX);
}
