/* The first pass over a force recording: its blocks, its trace for drawing, and what is left out of it. */
#ifndef MILL_ANALYZE_FORCES_SURVEY_H
#define MILL_ANALYZE_FORCES_SURVEY_H

#include "analyze/forces/blocks.h"
#include "analyze/forces/options.h"

struct mill_survey {
    struct mill_selection *selection; /* borrowed; it reads what is left out as lost */
    struct mill_force_blocks blocks;
    struct mill_spans left_out; /* in order of time */
};

/* The caller frees `trace`, which may be there even on failure. Always call mill_survey_free afterwards. */
MILL_CHECKED enum mill_status mill_survey_make(struct mill_selection *selection,
                                               const struct mill_reduce_options *options,
                                               struct mill_survey *survey, struct mill_overview *trace,
                                               struct mill_notes *notes, struct mill_error *err);

/* Leaves more spans out, which must be in order of time. */
MILL_CHECKED enum mill_status mill_survey_leave_out(struct mill_survey *survey,
                                                    const struct mill_spans *spans, struct mill_error *err);
void mill_survey_free(struct mill_survey *survey);

struct mill_interval mill_interval_of(const struct mill_recording *recording, struct mill_span span);

#endif
