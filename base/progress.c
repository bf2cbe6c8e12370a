#include "base/progress.h"

#include <math.h>
#include <stdatomic.h>

#include "base/os/clock.h"

struct mill_progress_meter {
    struct mill_lock lock;
    const char *name;
    uint64_t total;
    atomic_uint_least64_t done;
    double start_s;
};

static void start_meter(void *part)
{
    struct mill_progress_meter *meter = part;
    mill_lock_init(&meter->lock);
}

static const struct mill_part_kind meter_kind = { sizeof(struct mill_progress_meter), start_meter, NULL };

struct mill_progress mill_progress_start(const char *name, uint64_t total)
{
    struct mill_progress progress = { NULL };
    struct mill_progress_meter *meter = mill_context_part(mill_context_current(), &meter_kind);
    if (!meter)
        return progress;
    mill_lock(&meter->lock);
    if (!meter->name) {
        meter->name = name;
        meter->total = total;
        meter->done = 0;
        meter->start_s = mill_clock_s();
        progress.meter = meter;
    }
    mill_unlock(&meter->lock);
    return progress;
}

void mill_progress_add(struct mill_progress progress, uint64_t done)
{
    if (progress.meter)
        progress.meter->done += done;
}

void mill_progress_end(struct mill_progress progress)
{
    if (!progress.meter)
        return;
    mill_lock(&progress.meter->lock);
    progress.meter->name = NULL;
    mill_unlock(&progress.meter->lock);
}

struct mill_progress_state mill_progress_of(struct mill_context *context)
{
    struct mill_progress_state state = { NULL, NAN, 0 };
    struct mill_progress_meter *meter = mill_context_part(context, &meter_kind);
    if (!meter)
        return state;
    mill_lock(&meter->lock);
    state.name = meter->name;
    state.elapsed_s = mill_clock_s() - meter->start_s;
    if (meter->total > 0)
        state.share = fmin(1, (double)meter->done / (double)meter->total);
    mill_unlock(&meter->lock);
    return state;
}
