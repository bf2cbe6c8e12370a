/* Where each cut lies, with its steady part and the air that gives its zero. */
#ifndef MILL_ANALYZE_CUTS_WINDOWS_H
#define MILL_ANALYZE_CUTS_WINDOWS_H

#include "analyze/cuts/rests.h"

/* The air on one side of a pass that gives its zero. */
struct mill_air_window {
    bool found;
    struct mill_span span;
    struct mill_level level;
    double scatter;
};

/* How a level stands out of the air. Only a clear one is a cut without further evidence, such as teeth. */
enum mill_standing {
    MILL_CLEAR,
    MILL_FAINT, /* its mean is within the noise of the air, or there is no air to compare it with */
    MILL_BRIEF, /* it is as short as a knock */
    MILL_SHIFT, /* it is as calm as the air and never comes back to it, as when the zero jumps */
};

/* A zero that moves by this share of the load across a cut is worth a note. */
#define MILL_LARGE_DRIFT 0.2

/* Spans are in the samples of the blocks. */
struct mill_cut_window {
    size_t pass; /* shared by levels with no air between them */
    struct mill_span whole, steady;
    struct mill_air_window air[MILL_SIDES];
    struct mill_level level, load; /* of the steady part, as read and over the air */
    enum mill_standing standing;
    bool is_steady;
    bool is_air;           /* the user named it, and it holds no cut */
    bool zero_jumps;       /* its drift is large, and not even */
    double drift;          /* between the air on its two sides */
    double scatter;        /* of the steady part's load */
    double swell, rise;    /* see analyze/cuts/steady.h */
    double heavier;        /* the heaviest lasting part that is not in the window, over the steady load */
    double energy, centre; /* the sum of the squared load over the whole cut, and the sample at its middle */
};

/* Start from { 0 }. */
struct mill_spans {
    size_t count, capacity;
    struct mill_span *span;
};

/* Start from { 0 }. */
struct mill_cut_windows {
    size_t count, capacity, passes;
    struct mill_cut_window *cut;
    struct mill_spans outliers; /* knocks and dips inside the steady parts */
};

MILL_CHECKED enum mill_status mill_cut_windows_add(struct mill_cut_windows *windows,
                                                   const struct mill_cut_window *cut, struct mill_error *err);

/* After cuts were taken out: numbers the passes from 1 again, and drops the outliers of those cuts. */
void mill_cut_windows_tidy(struct mill_cut_windows *windows);
void mill_cut_windows_free(struct mill_cut_windows *windows);

/* The zero at a sample: a straight line through the air on both sides, or the level of the one side. */
struct mill_level mill_air_level_at(const struct mill_air_window air[MILL_SIDES], double sample);

/* That of the calmer side, since a knock may spoil the other. 0 with no air. */
double mill_air_scatter(const struct mill_air_window air[MILL_SIDES]);

/* A span that touches the last one is joined to it. */
MILL_CHECKED enum mill_status mill_spans_add(struct mill_spans *spans, struct mill_span span,
                                             struct mill_error *err);

/* Adds `others`, keeping the order of time. */
MILL_CHECKED enum mill_status mill_spans_unite(struct mill_spans *spans, const struct mill_spans *others,
                                               struct mill_error *err);

/* Words such as "at 1.2 to 1.25 s, 3.4 to 3.5 s and 4 more places", for a note. */
enum { MILL_PLACES_TEXT_MAX = 256 };
void mill_spans_format(const struct mill_spans *spans, double first_s, double sample_s,
                       char out[MILL_PLACES_TEXT_MAX]);

#endif
