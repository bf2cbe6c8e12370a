/* A recording's progress on standard error: a panel that redraws itself on a terminal, and plain lines
 * elsewhere. */
#ifndef MILL_INTERFACES_CLI_RECORDING_LIVE_VIEW_H
#define MILL_INTERFACES_CLI_RECORDING_LIVE_VIEW_H

#include "acquire/live.h"

enum { MILL_TRACE_MAX = 160 };

/* Start from { 0 }. */
struct mill_live_view {
    int lines_drawn;
    size_t looks, takes_told, notices_told;
    bool was_stalled;
    double told_s;
    float low[MILL_CHANNELS_MAX][MILL_TRACE_MAX], high[MILL_CHANNELS_MAX][MILL_TRACE_MAX];
};

void mill_live_view_show(struct mill_live_view *view, const struct mill_live *live, bool has_keys);

#endif
