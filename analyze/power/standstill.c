#include "analyze/power/standstill.h"

#include <math.h>
#include <stddef.h>

#include "analyze/cuts/air.h"
#include "analyze/power/running.h"

/* A spike reaches this many times the level that follows it. */
#define SPIKE_RATIO 2.0
/* A rough idle power is right within this share. */
#define ROUGH_IDLE_SHARE 0.3

struct finder {
    const struct mill_power_log *log;
    const struct mill_levels *levels;
    const struct mill_rests *rests;
};

static double level_w(const struct mill_rest *rest)
{
    return rest->level.part[0];
}

static double tolerance_w(const struct finder *finder, const struct mill_rest *rest)
{
    const struct mill_cut_settings *settings = &mill_power_cut_settings;
    return fmax(settings->same_scatters *
                    fmin(rest->level_scatter, fabs(level_w(rest)) + finder->levels->resolution),
                mill_least_change(finder->levels, settings, rest->level)) /
           2;
}

static bool is_brief(const struct finder *finder, const struct mill_rest *rest)
{
    size_t blocks = mill_run_length(rest->run);
    return (double)blocks * finder->levels->block_s <= MILL_SPIKE_MAX_S && 8 * blocks < finder->levels->count;
}

/* Whether the way from a rest at one end of the log to the next lasting one overshoots that, or dips under
 * zero. The spike itself may have been taken out of the blocks, so the bins are read. */
static bool spikes_beside(const struct finder *finder, const struct mill_rest *outer, ptrdiff_t stride)
{
    const struct mill_rest *last =
        stride > 0 ? finder->rests->rest + finder->rests->count - 1 : finder->rests->rest;
    const struct mill_rest *next = outer;
    while (next != last &&
           (is_brief(finder, next) || level_w(next) <= level_w(outer) + tolerance_w(finder, outer))) {
        if (fabs(level_w(next) - level_w(outer)) <= tolerance_w(finder, outer))
            outer = next;
        next += stride;
    }
    if (level_w(next) <= level_w(outer) + tolerance_w(finder, outer))
        return false;
    const struct mill_span *span = finder->levels->span;
    uint64_t first = span[(stride > 0 ? outer : next)->run.end - MILL_RUN_BLOCKS_MIN].first;
    uint64_t end = span[(stride > 0 ? next : outer)->run.first + MILL_RUN_BLOCKS_MIN - 1].end;
    /* The crests of a ripple are no spikes. */
    struct mill_span idling = mill_levels_span(finder->levels, next->run);
    double crest_w = level_w(next);
    for (uint64_t bin = idling.first + (idling.end - idling.first) / 4; bin < (idling.first + idling.end) / 2;
         bin++)
        crest_w = fmax(crest_w, finder->log->watts[bin]);
    bool spikes = false;
    for (uint64_t bin = first; bin < end; bin++) {
        double watts = finder->log->watts[bin];
        spikes |= watts > SPIKE_RATIO * crest_w || watts < -fmax(level_w(outer), tolerance_w(finder, next));
    }
    return spikes && (double)(end - first) * finder->log->bin_s <=
                         3 * MILL_SPIKE_MAX_S + 2 * MILL_RUN_BLOCKS_MIN * finder->levels->block_s;
}

static const struct mill_rest *near_zero(const struct finder *finder)
{
    const struct mill_rest *lowest = NULL;
    double highest_w = 0;
    double brief_w = 0;
    for (const struct mill_rest *rest = finder->rests->rest;
         rest < finder->rests->rest + finder->rests->count; rest++) {
        brief_w = fmax(brief_w, level_w(rest));
        highest_w = is_brief(finder, rest) ? highest_w : fmax(highest_w, level_w(rest));
        if (!lowest || fabs(level_w(rest)) < fabs(level_w(lowest)))
            lowest = rest;
    }
    if (!lowest)
        return NULL;
    double noise_w = fmax(lowest->level_scatter, finder->levels->resolution / 2);
    highest_w = highest_w > 4 * noise_w + 2 * fabs(level_w(lowest)) ? highest_w : brief_w;
    bool is_near = fabs(level_w(lowest)) <= fmax(noise_w, MILL_NEAR_ZERO_SHARE * highest_w);
    return is_near && highest_w > 4 * noise_w + 2 * fabs(level_w(lowest)) ? lowest : NULL;
}

/* A machine on standby with no spike to show it: a far lower rest, outside a level that the power leaves for
 * a higher one and comes back to. */
static bool is_standby(const struct finder *finder, const struct mill_rest *outer, ptrdiff_t stride)
{
    const struct mill_cut_settings *settings = &mill_power_cut_settings;
    const struct mill_rest *last =
        stride > 0 ? finder->rests->rest + finder->rests->count - 1 : finder->rests->rest;
    const struct mill_rest *idle = NULL;
    bool has_risen = false;
    for (const struct mill_rest *rest = outer; rest != last;) {
        rest += stride;
        if (!idle && !is_brief(finder, rest) && settings->minor_share * level_w(rest) > level_w(outer))
            idle = rest;
        if (!idle || is_brief(finder, rest))
            continue;
        double change = level_w(rest) / level_w(idle) - 1;
        if (change < -2 * settings->step_share || (has_risen && change < 2 * settings->step_share))
            return change >= -2 * settings->step_share;
        has_risen |= change > 2 * settings->step_share;
    }
    return false;
}

static const struct mill_rest *standing_rest(const struct finder *finder, bool *is_sure)
{
    const struct mill_rest *standing = NULL;
    size_t spikes = 0;
    *is_sure = false;
    for (ptrdiff_t stride = 1; stride >= -1 && finder->rests->count > 1; stride -= 2) {
        const struct mill_rest *outer = &finder->rests->rest[stride > 0 ? 0 : finder->rests->count - 1];
        bool has_spike = spikes_beside(finder, outer, stride);
        bool is_on_standby = is_standby(finder, outer, stride);
        spikes += has_spike;
        *is_sure |= is_on_standby || spikes > 1;
        if ((has_spike || is_on_standby) && (!standing || level_w(outer) > level_w(standing)))
            standing = outer;
    }
    const struct mill_rest *lowest = near_zero(finder);
    if (!lowest || (*is_sure && level_w(standing) > level_w(lowest)))
        return standing;
    *is_sure = true;
    return lowest;
}

/* A quarter of the way up to the next rest, so that the noise of a standstill stays under it. */
static double ceiling_over(const struct finder *finder, const struct mill_rest *standing)
{
    const struct mill_cut_settings *settings = &mill_power_cut_settings;
    double reach_w =
        fmax(tolerance_w(finder, standing), settings->same_scatters * standing->level_scatter / 2);
    double next_w = INFINITY;
    for (const struct mill_rest *rest = finder->rests->rest;
         rest < finder->rests->rest + finder->rests->count; rest++) {
        double over_w = level_w(rest) - level_w(standing);
        if (over_w > fmax(reach_w, settings->minor_share * fabs(level_w(standing))) &&
            rest->level_scatter < over_w)
            next_w = fmin(next_w, over_w);
    }
    return level_w(standing) + (isfinite(next_w) ? fmax(reach_w, settings->minor_share * next_w) : reach_w);
}

struct mill_standstill mill_standstill_find(const struct mill_power_log *log,
                                            const struct mill_levels *levels, const struct mill_rests *rests,
                                            double idle_w)
{
    const struct mill_standstill unseen = { NAN, -INFINITY, true };
    struct finder finder = { log, levels, rests };
    struct mill_standstill standstill = unseen;
    const struct mill_rest *standing = standing_rest(&finder, &standstill.is_sure);
    if (standing) {
        standstill.level_w = level_w(standing);
        standstill.ceiling_w = ceiling_over(&finder, standing);
    }
    /* A meter that is zeroed in the air idles at 0. */
    if (!standing || (1 - ROUGH_IDLE_SHARE) * idle_w <= standstill.level_w + tolerance_w(&finder, standing))
        standstill = unseen;
    if (idle_w > 0)
        standstill.ceiling_w = fmax(standstill.ceiling_w, (1 - ROUGH_IDLE_SHARE) * idle_w);
    standstill.is_sure |= !isnan(idle_w);
    return standstill;
}
