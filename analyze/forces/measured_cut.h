/* One cut of a force recording, reduced to its mean revolution, with all that was decided on the way. */
#ifndef MILL_ANALYZE_FORCES_MEASURED_CUT_H
#define MILL_ANALYZE_FORCES_MEASURED_CUT_H

#include "analyze/cuts/windows.h"
#include "analyze/forces/health.h"
#include "analyze/forces/options.h"
#include "analyze/signal/cycle.h"
#include "analyze/signal/synchronous_average.h"

/* Teeth whose peaks differ by more than this cut clearly unequally. */
#define MILL_IMBALANCE_CLEAR_PERCENT 15.0

struct mill_measured_cut {
    size_t number, pass;                                 /* both from 1 */
    struct mill_interval whole, steady, air[MILL_SIDES]; /* NaN for air that was not used */
    double zero_n[MILL_AXES];                            /* taken off, at the middle of the steady part */
    double drift_n_s[MILL_AXES];
    struct mill_speed speed;
    uint64_t revolutions, skipped_revolutions;
    double bandwidth_hz;
    struct mill_revolution revolution; /* within the bandwidth; meaningless if speed.rpm is NaN */
    struct mill_force_summary summary, scatter;
    double raw_max_resultant_n, imbalance_percent;
    struct mill_blocks blocks;
    struct mill_health health;
    bool clipped;

    size_t repeats;          /* plunges or trochoidal cycles that were averaged; 0 for a plain cut */
    double period_s;         /* between them; NaN if unknown */
    struct mill_cycle cycle; /* of a trochoidal cut, whose `revolution` is that of its peak */
    struct mill_notes notes;
};

/* Release cut->notes even on failure. */
MILL_CHECKED enum mill_status mill_measure_cut(const struct mill_selection *selection,
                                               const struct mill_reduce_options *options,
                                               struct mill_cut_window window, struct mill_measured_cut *cut,
                                               struct mill_error *err);

void mill_measured_cut_note_zero(struct mill_measured_cut *cut, const struct mill_selection *selection,
                                 const struct mill_cut_window *window, const struct mill_zero_line *zero);

/* NaN if the air is not there. */
struct mill_interval mill_air_interval(const struct mill_recording *recording,
                                       const struct mill_air_window *air);

#endif
