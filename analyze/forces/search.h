/* The cuts of a force recording: those that analyze/cuts finds in its blocks and that the evidence bears
 * out, or the one that the user gives. */
#ifndef MILL_ANALYZE_FORCES_SEARCH_H
#define MILL_ANALYZE_FORCES_SEARCH_H

#include "analyze/forces/survey.h"

/* There may be no cut, and a note then says why. Always call mill_cut_windows_free afterwards. */
MILL_CHECKED enum mill_status mill_force_cuts_find(struct mill_survey *survey,
                                                   const struct mill_reduce_options *options,
                                                   struct mill_cut_windows *windows, struct mill_notes *notes,
                                                   struct mill_error *err);

#endif
