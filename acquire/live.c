#include "acquire/live.h"

#include <math.h>

void mill_live_add(struct mill_live *live, const float *frames, size_t count)
{
    for (size_t i = 0; i < live->channel_count; i++) {
        struct mill_live_channel *channel = &live->channel[i];
        float low = live->count[i] > 0 ? channel->low : INFINITY;
        float high = live->count[i] > 0 ? channel->high : -INFINITY;
        double sum = 0;
        size_t present = 0;
        for (size_t frame = 0; frame < count; frame++) {
            float value = frames[frame * live->channel_count + i];
            if (isnan(value))
                continue;
            low = value < low ? value : low;
            high = value > high ? value : high;
            sum += value;
            present++;
        }
        if (present == 0) {
            channel->level = NAN;
            continue;
        }
        live->sum[i] += sum;
        live->count[i] += (double)present;
        channel->level = live->sum[i] / live->count[i];
        channel->low = low;
        channel->high = high;
        if (fmaxf(high, -low) > fabsf(channel->peak))
            channel->peak = high > -low ? high : low;
    }
}

void mill_live_watch_sources(struct mill_live *live, const struct mill_timeline *timeline,
                             const struct mill_wiring *wiring)
{
    bool overloaded[MILL_INPUTS_MAX] = { false };
    live->buffer_share = 0;
    for (size_t i = 0; i < timeline->lane_count; i++) {
        const struct mill_lane *lane = &timeline->lanes[i];
        struct mill_source_state state = mill_source_look(lane->source);
        live->buffer_share = fmax(live->buffer_share, state.buffer_share);
        for (size_t input = 0; input < lane->source->device.channel_count; input++)
            overloaded[lane->first_column + input] = (state.overloaded >> input & 1) != 0;
    }
    for (size_t i = 0; i < wiring->count; i++) {
        struct mill_live_channel *channel = &live->channel[i];
        channel->is_overloaded = false;
        for (size_t term = 0; term < wiring->sums[i].count; term++)
            channel->is_overloaded |= overloaded[wiring->sums[i].terms[term].column];
        channel->was_overloaded |= channel->is_overloaded;
    }
}

void mill_live_look(struct mill_live *live, struct mill_live *copy)
{
    *copy = *live;
    for (size_t i = 0; i < live->channel_count; i++) {
        if (live->count[i] == 0) {
            copy->channel[i].low = NAN;
            copy->channel[i].high = NAN;
        }
        live->sum[i] = 0;
        live->count[i] = 0;
    }
}

void mill_live_start_take(struct mill_live *live)
{
    for (size_t i = 0; i < live->channel_count; i++) {
        live->channel[i].peak = 0;
        live->channel[i].was_overloaded = false;
    }
}
