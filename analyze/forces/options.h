/* All that the reduction of a force recording is told. */
#ifndef MILL_ANALYZE_FORCES_OPTIONS_H
#define MILL_ANALYZE_FORCES_OPTIONS_H

#include "analyze/cuts/choice.h"
#include "analyze/models/cut.h"
#include "analyze/signal/speed.h"
#include "formats/data/response.h"

enum mill_zero_sides { MILL_ZERO_BOTH, MILL_ZERO_BEFORE, MILL_ZERO_AFTER, MILL_ZERO_NONE };

/* A number that is not given is NaN. */
struct mill_reduce_options {
    const char *axes;            /* the channels' names, or NULL to look for them */
    bool takes_unnamed_channels; /* If none is found, a file of two or three gives those, in its order. */
    double newtons_per_unit;
    struct mill_cut_choice choice;
    enum mill_zero_sides zero_sides;

    enum mill_operation operation;
    struct mill_spindle spindle;
    double true_rpm;
    bool is_serrated;

    double bandwidth_hz;
    const struct mill_response *response; /* of the dynamometer, to take out; may be NULL */
    bool models_dynamometer;              /* by that response, or by modes in the prediction */

    /* Of a trochoidal cut. */
    const struct mill_path *path; /* NULL unless it and the feed are known */
    double feed_mm_min;
    bool is_up_milling;
};

#endif
