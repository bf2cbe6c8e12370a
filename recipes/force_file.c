#include "recipes/force_file.h"

#include <math.h>
#include <stdlib.h>

#include "analyze/response.h"
#include "analyze/signal/fft.h"

/* An RMS force, as a share of the peak. */
#define LOSS_TO_WARN 0.01

static void take_stored_conditions(const struct mill_recording *recording, struct mill_conditions *conditions,
                                   struct mill_notes *notes)
{
    struct mill_conditions stored = { 0 };
    mill_conditions_from_json(&stored, mill_get(recording->metadata, "conditions"));
    for (enum mill_key_id id = 0; id < MILL_KEY_COUNT; id++) {
        if (mill_keys[id].group < MILL_GROUP_CUT || mill_keys[id].group > MILL_GROUP_TOOL)
            mill_conditions_unset(&stored, id);
        double given = mill_number_of(conditions, id);
        double recorded = mill_number_of(&stored, id);
        if (mill_has(conditions, id) && mill_has(&stored, id) &&
            fabs(given - recorded) > 1e-3 * fabs(recorded))
            mill_note(notes, MILL_NOTE_CONDITIONS_DIFFER,
                      "%s is given as %g, which is used, but the file was recorded with %g; check that it is "
                      "the right file",
                      mill_keys[id].name, given, recorded);
    }
    mill_conditions_fill(conditions, &stored);
}

/* What the inverse cannot restore is lost to the measurement, and a prediction still has it. */
static void compensate_cut(struct mill_measured_cut *cut,
                           const struct mill_axis_response *const of_axis[MILL_AXES])
{
    double reach_hz = INFINITY;
    for (size_t axis = 0; axis < MILL_AXES; axis++)
        reach_hz = of_axis[axis] ? fmin(reach_hz, mill_response_reach_hz(of_axis[axis])) : reach_hz;
    struct mill_harmonics harmonics;
    mill_revolution_harmonics(&cut->revolution, &harmonics);
    double beyond_n2 = 0;
    for (size_t order = mill_highest_harmonic(reach_hz, cut->speed.rpm) + 1; order < MILL_HARMONICS; order++)
        beyond_n2 += 2 * mill_harmonic_power(&harmonics, order);
    if (sqrt(beyond_n2) > LOSS_TO_WARN * cut->summary.max_resultant_n)
        mill_note(&cut->notes, MILL_NOTE_BANDWIDTH_TOO_LOW,
                  "the response holds only up to %.0f Hz, and the cut's force reaches higher, so its peak "
                  "reads low; set bandwidth to %.0f, or tap with a harder tip",
                  reach_hz, 10 * floor(0.08 * reach_hz));
    mill_measured_cut_compensate(cut, of_axis);
}

static enum mill_status compensate(const char *path, struct mill_forces *forces, struct mill_notes *notes,
                                   struct mill_error *err)
{
    struct mill_response *response = malloc(sizeof *response);
    enum mill_status status = response ? mill_response_read(path, response, err) : MILL_FAIL_MEMORY(err);
    const struct mill_axis_response *of_axis[MILL_AXES] = { NULL };
    for (size_t axis = 0; axis < forces->axes.count && status == MILL_OK; axis++) {
        of_axis[axis] = mill_response_of(response, forces->axes.name[axis]);
        forces->simulated |= response->simulated;
        if (!of_axis[axis])
            mill_note(notes, MILL_NOTE_NOT_COMPENSATED,
                      "the response has no taps for channel %s, so that is not compensated",
                      forces->axes.name[axis]);
    }
    for (size_t i = 0; i < forces->cut_count && status == MILL_OK; i++) {
        if (isfinite(forces->cuts[i].speed.rpm) && forces->cuts[i].cycle.count == 0)
            compensate_cut(&forces->cuts[i], of_axis);
        else
            mill_note(
                notes, MILL_NOTE_NOT_COMPENSATED,
                "only a steady revolution can be compensated, so dynamometer is not used; set bandwidth");
    }
    free(response);
    return status;
}

enum mill_status mill_force_file_measure(const char *path, struct mill_conditions *conditions,
                                         struct mill_forces *forces, struct mill_notes *notes,
                                         struct mill_error *err)
{
    *forces = (struct mill_forces){ 0 };
    struct mill_recording *recording = NULL;
    MILL_TRY(mill_recording_open_with(path, mill_open_options_of(conditions), &recording, notes, err));
    take_stored_conditions(recording, conditions, notes);
    enum mill_status status = mill_forces_measure(recording, conditions, forces, notes, err);
    mill_recording_close(recording);
    if (status != MILL_OK || !mill_has(conditions, MILL_KEY_DYNAMOMETER) || mill_fits_dynamometer(conditions))
        return status;
    return compensate(mill_text_of(conditions, MILL_KEY_DYNAMOMETER), forces, notes, err);
}

bool mill_fits_dynamometer(const struct mill_conditions *conditions)
{
    return mill_same_name(mill_text_of(conditions, MILL_KEY_DYNAMOMETER), "fit");
}
