/* Judges the traces of one surface against limits on Ra and Rz, by the rules of ISO 4288. */
#ifndef MILL_ANALYZE_COMPARE_LIMITS_H
#define MILL_ANALYZE_COMPARE_LIMITS_H

#include "analyze/compare/comparison.h"
#include "base/notes.h"

struct mill_limit {
    const char *parameter; /* its name, such as Ra */
    double limit_um;
    bool is_max_rule; /* No trace may be over it. Otherwise 16 % of them may. */
};

struct mill_limit_judgement {
    struct mill_limit limit;
    size_t judged, over; /* traces */
    double largest_um;
    enum mill_outcome outcome;
};

/* `values_um` holds the parameter of each trace, or NaN where a trace has none. */
struct mill_limit_judgement mill_limit_judge(struct mill_limit limit, const double *values_um, size_t count,
                                             struct mill_notes *notes);

#endif
