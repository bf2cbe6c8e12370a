#include "recipes/study/place.h"

#include <math.h>

#include "analyze/surface/likeness.h"
#include "recipes/figures/surface.h"
#include "recipes/keys/cutter.h"
#include "recipes/keys/marks.h"
#include "recipes/measure/profile_file.h"
#include "recipes/results/comparisons.h"

#define PITCH_TO_WARN 0.05
/* With the cut-off this many pitches long, the roughness holds the whole wave. */
#define PITCHES_PER_CUTOFF 3.0

struct job {
    struct mill_conditions conditions;
    struct mill_marks marks;
    struct mill_texture measured, predicted;
    struct mill_surface_place *place;
    json_t *out, *trace;
    struct mill_notes *notes;
};

/* A measurement with no model is still shown. */
static enum mill_status predict(struct job *job, const char *place, struct mill_error *err)
{
    const struct mill_conditions *conditions = &job->conditions;
    if (mill_marks_of(conditions, mill_given_runout(conditions), place, &job->marks, err) == MILL_OK)
        return MILL_OK;
    if (!mill_has(conditions, MILL_KEY_WAVINESS) && !mill_has(conditions, MILL_KEY_SCALLOP) &&
        !mill_has(conditions, MILL_KEY_RA) && !mill_has(conditions, MILL_KEY_PROFILE_FILE))
        return MILL_EDATA;
    if (mill_has(conditions, MILL_KEY_DIAMETER) || !mill_has(conditions, MILL_KEY_MRR))
        mill_note(job->notes, MILL_NOTE_NOT_PREDICTED, "the surface is not predicted: %s", err->message);
    job->marks = (struct mill_marks){ .pitch_um = NAN, .height_um = NAN };
    return MILL_OK;
}

static enum mill_status measure(struct job *job, const char *sheet_path, struct mill_error *err)
{
    const char *name = mill_text_of(&job->conditions, MILL_KEY_PROFILE_FILE);
    char path[MILL_PATH_MAX];
    char sha256[MILL_SHA256_TEXT];
    mill_path_beside(sheet_path, name, path);
    MILL_TRY(mill_file_sha256(path, sha256, err));
    job->trace = mill_put_object(job->out, "trace");
    mill_put_text(job->trace, "file", name);
    mill_put_text(job->trace, "sha256", sha256);
    if (!mill_has(&job->conditions, MILL_KEY_FORM) && job->marks.is_scallop &&
        isfinite(mill_number_of(&job->conditions, MILL_KEY_SURFACE_RADIUS)))
        MILL_TRY(
            mill_conditions_set(&job->conditions, MILL_KEY_FORM, "poly2", (struct mill_notation){ 0 }, err));
    MILL_TRY(mill_profile_file_measure(path, &job->conditions, job->marks.pitch_um, &job->measured,
                                       job->trace, job->notes, err));
    if (job->measured.count == 0 && isfinite(mill_get_number(job->trace, "lambda_c_mm")))
        mill_conditions_set_number(&job->conditions, MILL_KEY_LAMBDA_C,
                                   mill_get_number(job->trace, "lambda_c_mm"));
    return MILL_OK;
}

static void warn_of_the_wave(const struct job *job)
{
    const struct mill_wave *wave = &job->measured.wave;
    double pitch_mm = job->marks.pitch_um / 1000;
    if (isnan(wave->height_um))
        mill_note(job->notes, MILL_NOTE_TRACE_TOO_SHORT,
                  "the trace is too short or too coarse for waves of %.3g mm; measure at least three",
                  pitch_mm);
    else if (!wave->is_seen)
        mill_note(job->notes, MILL_NOTE_PITCH_DIFFERS,
                  "the trace shows no waves, so it is folded at the model's pitch of %.3g mm; check its "
                  "place and direction",
                  pitch_mm);
    else if (fabs(wave->pitch_um / job->marks.pitch_um - 1) > PITCH_TO_WARN)
        mill_note(job->notes, MILL_NOTE_PITCH_DIFFERS,
                  "the trace's pitch is %.3g mm and the model's %.3g; check the conditions, and the trace's "
                  "direction and units",
                  wave->pitch_um / 1000, pitch_mm);
    if (mill_marks_align(&job->marks, &job->measured).is_upside_down)
        mill_note(job->notes, MILL_NOTE_HEIGHT_UNCERTAIN,
                  "the trace's cusps point down; check its sign, or whether it is of a replica");
}

static double typed_or(const struct job *job, enum mill_key_id key, double factor, double measured_um)
{
    if (!mill_has(&job->conditions, key))
        return measured_um;
    if (isfinite(measured_um))
        mill_note(job->notes, MILL_NOTE_TYPED_VALUE_USED,
                  "the typed %s is used in place of the trace's %.4g µm; empty the cell to trust the trace",
                  mill_keys[key].name, measured_um);
    return factor * mill_number_of(&job->conditions, key);
}

static void compare_heights(const struct job *job)
{
    bool is_scallop = job->marks.is_scallop && !mill_has(&job->conditions, MILL_KEY_WAVINESS);
    bool is_typed =
        mill_has(&job->conditions, MILL_KEY_WAVINESS) || mill_has(&job->conditions, MILL_KEY_SCALLOP);
    double trace_um = job->measured.count > 0 ? job->measured.wave.height_um : NAN;
    double predicted_um = job->marks.height_um;
    if (!is_typed && job->measured.was_filtered && job->marks.kind &&
        !(1000 * job->measured.cutoff.lambda_c_mm >= PITCHES_PER_CUTOFF * job->marks.pitch_um)) {
        mill_note(job->notes, MILL_NOTE_ALREADY_FILTERED,
                  "the instrument's filter has taken a part of the waves, so they are compared with a "
                  "prediction filtered alike; export the primary profile");
        predicted_um = job->predicted.wave.height_um;
    }
    double measured_um =
        typed_or(job, is_scallop ? MILL_KEY_SCALLOP : MILL_KEY_WAVINESS, is_scallop ? 1000 : 1, trace_um);
    struct mill_comparison *of = job->place->comparisons.of;
    struct mill_comparison *height = &of[is_scallop ? MILL_COMPARED_SCALLOP : MILL_COMPARED_WAVINESS];
    *height = mill_compare(measured_um, predicted_um);
    mill_comparison_judge_prediction(height, mill_number_of(&job->conditions, MILL_KEY_TOLERANCE_WAVINESS),
                                     false);
    of[MILL_COMPARED_PITCH] =
        mill_compare(mill_get_number(job->trace, "pitch_mm"), job->marks.pitch_um / 1000);
}

static void compare_parameters(const struct job *job)
{
    static const struct {
        const char *name;
        enum mill_compared quantity;
        enum mill_key_id limit;
    } parameters[] = { { "Ra", MILL_COMPARED_RA, MILL_KEY_RA_LIMIT },
                       { "Rz", MILL_COMPARED_RZ, MILL_KEY_RZ_LIMIT },
                       { "Wt", MILL_COMPARED_WT, MILL_KEY_NONE } };
    for (size_t i = 0; i < MILL_COUNT(parameters); i++) {
        double measured_um = mill_get_number(mill_get(job->trace, "parameters"), parameters[i].name);
        if (parameters[i].quantity == MILL_COMPARED_RA)
            measured_um = typed_or(job, MILL_KEY_RA, 1, measured_um);
        struct mill_comparison *comparison = &job->place->comparisons.of[parameters[i].quantity];
        *comparison =
            mill_compare(measured_um, mill_get_number(job->predicted.parameters, parameters[i].name));
        if (parameters[i].limit == MILL_KEY_NONE || !mill_has(&job->conditions, parameters[i].limit))
            continue;
        mill_comparison_judge_limit(comparison, mill_number_of(&job->conditions, parameters[i].limit));
        if (isnan(measured_um) && (job->trace || mill_has(&job->conditions, MILL_KEY_RA))) {
            mill_note(job->notes, MILL_NOTE_LIMIT_NOT_SETTLED,
                      "there is no measured %s, so its limit is not judged", parameters[i].name);
            job->place->has_unjudged_limit = true;
            mill_put_flag(job->out, "has_unjudged_limit", true);
        }
    }
}

/* Both waves start at the model's trough, so that they can be laid over each other. */
static void put_wave(json_t *curve, const struct mill_texture *texture, const struct mill_marks *marks)
{
    const struct mill_wave *wave = &texture->wave;
    double trough = (mill_marks_align(marks, texture).trough_um - wave->origin_um) / wave->pitch_um;
    size_t first = (size_t)((trough - floor(trough)) * MILL_WAVE_BINS);
    for (size_t i = 0; i < 2 * (size_t)MILL_WAVE_BINS; i++) {
        if (isnan(wave->shape_um[(first + i) % MILL_WAVE_BINS]))
            continue;
        mill_append_number(curve, "x_mm", (double)i * wave->pitch_um / MILL_WAVE_BINS / 1000);
        mill_append_number(curve, "z_um", wave->shape_um[(first + i) % MILL_WAVE_BINS]);
    }
}

static void put_curves(json_t *curves, const char *which, const struct mill_texture *texture,
                       const struct job *job)
{
    static const char *const panels[] = { "trace", "wave" };
    const bool wanted[] = { job->measured.count > 0, job->marks.kind && isfinite(texture->wave.height_um) };
    for (size_t i = 0; i < MILL_COUNT(panels) && texture->count > 0; i++) {
        if (!wanted[i])
            continue;
        json_t *curve = mill_put_object(mill_get(curves, panels[i]) ? mill_get(curves, panels[i])
                                                                    : mill_put_object(curves, panels[i]),
                                        which);
        if (i == 0)
            mill_thin_curve(
                curve, (struct mill_heights){ texture->levelled_um, texture->count, texture->spacing_um },
                texture->first_x_um);
        else
            put_wave(curve, texture, &job->marks);
    }
}

static enum mill_status compare(struct job *job, const char *sheet_path, json_t *curves,
                                struct mill_error *err)
{
    MILL_TRY(predict(job, job->place->name, err));
    mill_put_text(job->out, "marks", job->marks.kind);
    if (mill_has(&job->conditions, MILL_KEY_PROFILE_FILE))
        MILL_TRY(measure(job, sheet_path, err));
    const struct mill_texture *measured = job->measured.count > 0 ? &job->measured : NULL;
    if (job->marks.kind)
        MILL_TRY(mill_marks_measure(&job->marks, measured, &job->conditions, &job->predicted, err));
    if (job->marks.kind && measured)
        warn_of_the_wave(job);
    if (job->marks.kind && !measured)
        mill_warn_of_split(job->marks.pitch_um, job->predicted.cutoff.lambda_c_mm, job->notes);
    if (job->marks.kind && mill_has(&job->conditions, MILL_KEY_RA) && !measured &&
        !mill_has(&job->conditions, MILL_KEY_LAMBDA_C))
        mill_note(job->notes, MILL_NOTE_CUTOFF_UNCERTAIN,
                  "the typed ra is taken to be at ISO 4288's cut-off of %g mm; give lambda_c",
                  job->predicted.cutoff.lambda_c_mm);
    mill_put_number(job->out, "lambda_c_mm",
                    job->marks.kind ? job->predicted.cutoff.lambda_c_mm
                                    : mill_get_number(job->trace, "lambda_c_mm"));
    json_t *comparisons = mill_put_object(job->out, "comparisons");
    compare_heights(job);
    compare_parameters(job);
    mill_comparisons_put(comparisons, &job->place->comparisons, MILL_COMPARED_WAVINESS, MILL_COMPARED_POWER,
                         "");
    put_curves(curves, "measured", &job->measured, job);
    put_curves(curves, "predicted", &job->predicted, job);
    return MILL_OK;
}

enum mill_status mill_place_compare(const char *sheet_path, struct mill_surface_place *place,
                                    const struct mill_conditions *conditions, json_t *out, json_t *curves,
                                    struct mill_notes *notes, struct mill_error *err)
{
    struct job job = { .conditions = *conditions, .place = place, .out = out, .notes = notes };
    place->comparisons = mill_comparisons_none();
    mill_put_text(out, "place", *place->name ? place->name : NULL);
    enum mill_status status = compare(&job, sheet_path, curves, err);
    mill_put_text(out, "status", mill_outcome_name(mill_comparisons_outcome(&place->comparisons)));
    mill_texture_free(&job.measured);
    mill_texture_free(&job.predicted);
    return status;
}
