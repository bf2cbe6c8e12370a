/* The cuts between the stretches of air: one for each steady level of each pass. */
#ifndef MILL_ANALYZE_CUTS_PASSES_H
#define MILL_ANALYZE_CUTS_PASSES_H

#include "analyze/cuts/air.h"
#include "analyze/cuts/windows.h"

struct mill_pass_search {
    const struct mill_levels *levels;
    const struct mill_cut_settings *settings;
    struct mill_runs air;  /* with none, all the blocks are one pass, over a zero of 0 */
    struct mill_run place; /* where to look; air outside it still gives the zero */
    bool keeps_passes_whole;
};

/* Adds to `windows`, in order of time. Always call mill_cut_windows_free afterwards. */
MILL_CHECKED enum mill_status mill_passes_find(const struct mill_pass_search *search,
                                               struct mill_cut_windows *windows, struct mill_error *err);

/* For a search in the user's `place`: drops the slivers of neighbouring passes at its ends, and uses it whole
 * if it is steady already. */
void mill_passes_fit_place(const struct mill_pass_search *search, struct mill_span place,
                           struct mill_cut_windows *windows);

/* Adds exactly this span as one cut, with the nearest air on each side of its middle. */
MILL_CHECKED enum mill_status mill_passes_impose(const struct mill_pass_search *search, struct mill_span span,
                                                 struct mill_cut_windows *windows, struct mill_error *err);

#endif
