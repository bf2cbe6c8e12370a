/* A signal as a row of blocks, each long enough for the teeth to average out. Values are in the signal's own
 * unit. Blocks that were lost or left out are not in the row. */
#ifndef MILL_ANALYZE_CUTS_LEVELS_H
#define MILL_ANALYZE_CUTS_LEVELS_H

#include "analyze/signal/revolution.h"
#include "formats/data/recording.h"

/* A block's mean in x, y and z, then its ripple: the RMS about that mean, over all axes. */
enum { MILL_RIPPLE = MILL_AXES, MILL_LEVEL_PARTS };

/* Fewer blocks have no median worth the name. */
enum { MILL_RUN_BLOCKS_MIN = 3 };

/* A long run is sampled evenly at so many blocks. */
enum { MILL_SAMPLED_MAX = 255 };

struct mill_level {
    double part[MILL_LEVEL_PARTS];
};

/* Blocks in a row. `end` is one past the last. */
struct mill_run {
    size_t first, end;
};

struct mill_levels {
    size_t count;
    double block_s;
    double resolution; /* the step of a coarse meter, or 0 */
    struct mill_level *level;
    struct mill_span *span; /* each block's samples */
};

/* Makes room for `capacity` blocks, and holds none yet. Always call mill_levels_free afterwards. */
MILL_CHECKED enum mill_status mill_levels_start(struct mill_levels *levels, size_t capacity, double block_s,
                                                struct mill_error *err);
void mill_levels_add(struct mill_levels *levels, struct mill_span span, struct mill_level level);
void mill_levels_free(struct mill_levels *levels);

/* The number of blocks that last so long, and at least MILL_RUN_BLOCKS_MIN. */
size_t mill_levels_blocks_in(const struct mill_levels *levels, double duration_s);

/* The samples from a run's first block to its last. It must not be empty. */
struct mill_span mill_levels_span(const struct mill_levels *levels, struct mill_run run);

/* The blocks whose middle lies in the span. */
struct mill_run mill_levels_run(const struct mill_levels *levels, struct mill_span span);

/* As mill_levels_run, or the nearest block if the span holds none. The row must not be empty. */
struct mill_run mill_levels_nearest_run(const struct mill_levels *levels, struct mill_span span);

size_t mill_sample_count(struct mill_run run);

/* Each part's median over a run that is not empty. */
struct mill_level mill_levels_median(const struct mill_levels *levels, struct mill_run run);

/* A robust standard deviation of the first `parts` parts about `centre`, from the median distance. */
double mill_levels_scatter(const struct mill_levels *levels, struct mill_run run, struct mill_level centre,
                           size_t parts);

/* Over the first `parts` parts: MILL_AXES leaves the ripple out. */
double mill_level_distance(struct mill_level first, struct mill_level second, size_t parts);
double mill_level_size(struct mill_level level, size_t parts);

/* The distance between two loads. A feed changes the mean and the ripple alike, while chatter changes only
 * the ripple, so a change of the ripple counts only as far as that of the mean bears it out. */
double mill_load_change(struct mill_level first, struct mill_level second);

/* What a level adds to the air's. Ripples add by their squares. */
struct mill_level mill_level_over(struct mill_level level, struct mill_level air);

static inline size_t mill_run_length(struct mill_run run)
{
    return run.end - run.first;
}

static inline double mill_span_middle(struct mill_span span)
{
    return ((double)span.first + (double)span.end - 1) / 2;
}

/* Empty, at the later start, if they share no block. */
struct mill_run mill_run_overlap(struct mill_run first, struct mill_run second);

/* Up to `count` blocks at the start of a run, or at its end. */
struct mill_run mill_run_head(struct mill_run run, size_t count);
struct mill_run mill_run_tail(struct mill_run run, size_t count);

#endif
