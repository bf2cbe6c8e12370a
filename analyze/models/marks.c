#include "analyze/models/marks.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "analyze/models/cut.h"
#include "analyze/models/finishing/scallop.h"
#include "base/text.h"

/* Whether a word of the place's name starts with one of `words`, which are split by spaces. */
static bool place_is(const char *place, const char *words)
{
    char word[MILL_WORD_MAX];
    while (mill_next_word(&words, word, sizeof word)) {
        for (const char *at = strcasestr(place, word); at; at = strcasestr(at + 1, word)) {
            bool starts_word = at == place || !isalpha((unsigned char)at[-1]) ||
                               (isupper((unsigned char)*at) && islower((unsigned char)at[-1]));
            if (starts_word)
                return true;
        }
    }
    return false;
}

static double arc_um(double radius_um, double away_um)
{
    return fabs(away_um) < radius_um ? radius_um - sqrt(radius_um * radius_um - away_um * away_um) : INFINITY;
}

static void set_arcs(struct mill_marks *marks, const char *kind, double radius_mm, double pitch_mm)
{
    marks->kind = kind;
    marks->pitch_um = 1000 * pitch_mm;
    marks->height_um = arc_um(1000 * radius_mm, marks->pitch_um / 2);
    for (int i = 0; i <= MILL_MARK_STEPS; i++)
        marks->shape_um[i] =
            arc_um(1000 * radius_mm, remainder(marks->pitch_um * i / MILL_MARK_STEPS, marks->pitch_um));
}

static enum mill_status find_feed(const struct mill_conditions *conditions, double *per_tooth_mm,
                                  struct mill_error *err)
{
    struct mill_speeds speeds;
    MILL_TRY(mill_speeds_from_conditions(conditions, NAN, &speeds, err));
    *per_tooth_mm = speeds.feed_per_tooth_mm;
    return isnan(*per_tooth_mm) ? mill_require_feed_per_tooth(conditions, err) : MILL_OK;
}

/* With runout the marks repeat once a revolution, and the teeth that stand out most wipe the others' out. */
static enum mill_status predict_wall(const struct mill_conditions *conditions, struct mill_marks *marks,
                                     struct mill_error *err)
{
    double per_tooth_mm = 0;
    MILL_TRY(find_feed(conditions, &per_tooth_mm, err));
    double radius_mm = mill_number_of(conditions, MILL_KEY_DIAMETER) / 2;
    double runout_um = 1000 * mill_number_of(conditions, MILL_KEY_RUNOUT);
    double flutes = mill_number_of(conditions, MILL_KEY_FLUTES);
    set_arcs(marks, "feed marks on the wall", radius_mm, per_tooth_mm);
    if (!(runout_um > 0 && flutes > 1))
        return MILL_OK;
    marks->kind = "feed marks on the wall, with runout, at the tool's tip";
    marks->pitch_um *= flutes;
    double lowest_um = INFINITY;
    double highest_um = -INFINITY;
    for (int i = 0; i <= MILL_MARK_STEPS; i++) {
        marks->shape_um[i] = INFINITY;
        for (int tooth = 0; tooth < (int)flutes; tooth++) {
            double radial_offset_um =
                runout_um * cos(mill_number_of(conditions, MILL_KEY_RUNOUT_ANGLE) * M_PI / 180 -
                                2 * M_PI * tooth / flutes);
            double away_um = marks->pitch_um * remainder((double)i / MILL_MARK_STEPS - tooth / flutes, 1);
            marks->shape_um[i] =
                fmin(marks->shape_um[i], arc_um(1000 * radius_mm, away_um) - radial_offset_um);
        }
        lowest_um = fmin(lowest_um, marks->shape_um[i]);
        highest_um = fmax(highest_um, marks->shape_um[i]);
    }
    marks->height_um = highest_um - lowest_um;
    return MILL_OK;
}

/* With no wall named, it is the exit wall, whose waves are the higher. */
static enum mill_status predict_trochoid(const struct mill_conditions *conditions, const char *place,
                                         struct mill_marks *marks, struct mill_error *err)
{
    struct mill_path path;
    struct mill_speeds speeds;
    MILL_TRY(mill_path_from_conditions(conditions, &path, err));
    MILL_TRY(mill_speeds_from_conditions(conditions, NAN, &speeds, err));
    bool is_entry = place_is(place, "entry entrance left") && !place_is(place, "exit");
    enum mill_wall wall = is_entry ? MILL_ENTRY_WALL : MILL_EXIT_WALL;
    double waves_um = 1000 * mill_path_wall_mm(&path, wall, path.step_mm / 2);
    if (isfinite(speeds.feed_per_tooth_mm))
        MILL_TRY(predict_wall(conditions, marks, err));
    if (marks->height_um > waves_um)
        return MILL_OK;

    marks->height_um = waves_um;
    marks->kind = wall == MILL_ENTRY_WALL ? "waves of the entry wall" : "waves of the exit wall";
    marks->pitch_um = 1000 * path.step_mm;
    marks->fine_pitch_um = isnan(speeds.feed_per_tooth_mm) ? 0 : 1000 * speeds.feed_per_tooth_mm;
    marks->fine_radius_um = 1000 * path.radius_mm;
    for (int i = 0; i <= MILL_MARK_STEPS; i++)
        marks->shape_um[i] = 1000 * mill_path_wall_mm(&path, wall, path.step_mm * i / MILL_MARK_STEPS);
    return MILL_OK;
}

/* Along a pass the teeth leave what passes leave across it, with lead and tilt changing roles. */
static enum mill_status predict_passes(const struct mill_conditions *given, bool is_along,
                                       struct mill_marks *marks, struct mill_error *err)
{
    struct mill_conditions conditions = *given;
    if (is_along) {
        double per_tooth_mm = 0;
        MILL_TRY(find_feed(given, &per_tooth_mm, err));
        mill_conditions_set_number(&conditions, MILL_KEY_STEPOVER, per_tooth_mm);
        conditions.value[MILL_KEY_LEAD] = given->value[MILL_KEY_TILT];
        conditions.value[MILL_KEY_TILT] = given->value[MILL_KEY_LEAD];
        mill_conditions_unset(&conditions, MILL_KEY_SURFACE_RADIUS);
    }
    struct mill_passes passes;
    MILL_TRY(mill_passes_from_conditions(&conditions, MILL_KEY_STEPOVER, &passes, err));
    marks->kind = is_along ? "feed marks along a pass" : "scallops across the passes";
    marks->is_scallop = !is_along;
    marks->pitch_um = 1000 * mill_outline_arc_mm(&passes.outline, passes.stepover_mm);
    marks->height_um = 1000 * passes.scallop_mm;
    for (int i = 0; i <= MILL_MARK_STEPS; i++)
        marks->shape_um[i] =
            1000 * mill_passes_height_mm(&passes, marks->pitch_um / 1000 * i / MILL_MARK_STEPS);
    return MILL_OK;
}

enum mill_status mill_marks_predict(const struct mill_conditions *conditions, const char *place,
                                    struct mill_marks *marks, struct mill_error *err)
{
    *marks = (struct mill_marks){ .pitch_um = NAN, .height_um = NAN };
    enum mill_operation operation = mill_operation_of(conditions);
    bool is_along = place_is(place, "along feed") && !place_is(place, "cross");
    bool has_passes = mill_has(conditions, MILL_KEY_STEPOVER) && !place_is(place, "wall");
    if (operation == MILL_STRAIGHT && (has_passes || mill_has(conditions, MILL_KEY_SCALLOP)))
        return predict_passes(conditions, is_along, marks, err);
    if (place_is(place, MILL_FLOOR_WORDS) || mill_is(conditions, MILL_KEY_TOOL, "serrated"))
        return MILL_OK;
    MILL_TRY(mill_require(conditions, MILL_KEY_DIAMETER, err));
    if (operation == MILL_TROCHOIDAL)
        return predict_trochoid(conditions, place, marks, err);
    if (operation == MILL_STRAIGHT)
        return predict_wall(conditions, marks, err);
    double step_mm = 0;
    MILL_TRY(mill_plunge_step(conditions, &step_mm, err));
    set_arcs(marks, "cusps between the plunges", mill_number_of(conditions, MILL_KEY_DIAMETER) / 2, step_mm);
    return MILL_OK;
}

double mill_marks_height_um(const struct mill_marks *marks, double x_um)
{
    double place = (x_um / marks->pitch_um - floor(x_um / marks->pitch_um)) * MILL_MARK_STEPS;
    size_t step = (size_t)fmin(place, MILL_MARK_STEPS - 1);
    double height_um =
        marks->shape_um[step] + (place - (double)step) * (marks->shape_um[step + 1] - marks->shape_um[step]);
    return height_um + (marks->fine_pitch_um > 0
                            ? arc_um(marks->fine_radius_um, remainder(x_um, marks->fine_pitch_um))
                            : 0);
}
