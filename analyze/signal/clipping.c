#include "analyze/signal/clipping.h"

#include <math.h>

/* A coarse converter also repeats its top value, but about as often as the one below it. */
enum { PILE_RATIO = 3, PILE_MIN = 6, RUN_MIN = 2, SAMPLES_PER_CLIPPED_MAX = 1000 };

void mill_clip_watch_add(struct mill_clip_watch *watch, double value)
{
    if (watch->total++ == 0 || value > watch->top) {
        watch->second = watch->top;
        watch->second_count = watch->top_count;
        watch->top = value;
        watch->top_count = 0;
        watch->run = 0;
        watch->longest_run = 0;
    }
    if (value == watch->top) {
        watch->top_count++;
        if (++watch->run > watch->longest_run)
            watch->longest_run = watch->run;
        return;
    }
    watch->run = 0;
    if (watch->second_count == 0 || value > watch->second) {
        watch->second = value;
        watch->second_count = 0;
    }
    watch->second_count += value == watch->second;
}

void mill_clip_watch_add_row(struct mill_clip_watch *watch, struct mill_clip_row row)
{
    if (watch->second_count > 0 && row.highest < watch->second) {
        watch->total += row.count;
        watch->run = 0;
        return;
    }
    for (size_t i = 0; i < row.count; i++) {
        if (!isnan(row.values[i * row.stride]))
            mill_clip_watch_add(watch, row.sign * row.values[i * row.stride]);
    }
}

bool mill_clip_watch_is_clipped(const struct mill_clip_watch *watch)
{
    return watch->second_count > 0 && watch->top_count >= PILE_MIN && watch->longest_run >= RUN_MIN &&
           watch->top_count > PILE_RATIO * watch->second_count &&
           watch->top_count * SAMPLES_PER_CLIPPED_MAX >= watch->total;
}
