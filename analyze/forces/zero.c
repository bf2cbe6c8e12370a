#include "analyze/forces/zero.h"

#include <math.h>
#include <string.h>

#include "analyze/signal/speed.h"

/* Shares of the cut's ripple and of its force. */
#define RIPPLE_OF_LIGHT_CUTTING 0.08
#define RIPPLE_OF_CLEAR_AIR 0.25
#define ZERO_TO_DOUBT 1.0
#define DRIFT_TO_DOUBT 0.2

/* A file that starts part-way into a cut has a calmer stretch too. The teeth in it give it away. */
static enum mill_status is_light_cutting(const struct mill_selection *selection,
                                         const struct mill_cut_window *window, size_t side, double rpm,
                                         bool *cutting, struct mill_error *err)
{
    const struct mill_air_window *air = &window->air[side];
    *cutting = false;
    if (isnan(rpm) ||
        air->level.part_n[MILL_RIPPLE] < RIPPLE_OF_LIGHT_CUTTING * window->level.part_n[MILL_RIPPLE])
        return MILL_OK;
    struct mill_sample_buffer buffer;
    struct mill_spectral_lines lines;
    MILL_TRY(mill_sample_buffer_open(selection, air->span, &buffer, err));
    enum mill_status status = mill_sample_buffer_lines(&buffer, INFINITY, false, &lines, err);
    mill_sample_buffer_close(&buffer);
    MILL_TRY(status);

    /* Unbalance is a pure sine, while even a single tooth has harmonics. */
    double force_n = mill_level_distance_n(window->level, air->level, MILL_LEVEL_PARTS);
    double unbalance = mill_speed_unbalance_variance(&lines, rpm);
    double periodic = mill_speed_comb_variance(&lines, rpm) - unbalance;
    *cutting = periodic > 0.5 * (lines.variance - unbalance) && sqrt(periodic) > 0.05 * force_n;
    return MILL_OK;
}

static double middle_of(struct mill_span span)
{
    return ((double)span.first + (double)span.end - 1) / 2;
}

static struct mill_zero_line line_through(const struct mill_air_window *first,
                                          const struct mill_air_window *second)
{
    struct mill_zero_line zero;
    for (size_t axis = 0; axis < MILL_AXES; axis++) {
        double rise_n = second->level.part_n[axis] - first->level.part_n[axis];
        zero.per_frame_n[axis] =
            first == second ? 0 : rise_n / (middle_of(second->span) - middle_of(first->span));
        zero.at_frame_0_n[axis] = first->level.part_n[axis] - zero.per_frame_n[axis] * middle_of(first->span);
    }
    return zero;
}

static void warn_of_doubts(const struct mill_cut_window *window, const struct mill_air_window *first,
                           const struct mill_air_window *second, struct mill_notes *notes)
{
    double force_n = mill_level_distance_n(window->level, first->level, MILL_LEVEL_PARTS);
    double zero_n = mill_level_distance_n(first->level, (struct mill_level){ 0 }, MILL_AXES);
    double drift_n = mill_level_distance_n(first->level, second->level, MILL_AXES);
    bool clearly_calmer =
        first->level.part_n[MILL_RIPPLE] < RIPPLE_OF_CLEAR_AIR * window->level.part_n[MILL_RIPPLE];
    if (zero_n > ZERO_TO_DOUBT * force_n && !clearly_calmer)
        mill_note(
            notes, MILL_NOTE_LARGE_ZERO,
            "the air reads %.3g N, more than the cut adds; if the tool was cutting there, set zero to none",
            zero_n);
    if (drift_n > DRIFT_TO_DOUBT * force_n)
        mill_note(notes, MILL_NOTE_ZERO_DRIFT,
                  "the zero moves by %.3g N across the cut and is taken to move evenly; check the "
                  "amplifier's time constant, or set zero to before or after",
                  drift_n);
}

enum mill_status mill_zero_find(const struct mill_selection *selection, const char *sides, double rpm,
                                struct mill_cut_window *window, struct mill_zero_line *zero,
                                struct mill_notes *notes, struct mill_error *err)
{
    static const char *const side_names[MILL_SIDES] = { "before", "after" };
    bool wants_both = strcmp(sides, "both") == 0;
    for (size_t side = 0; side < MILL_SIDES; side++) {
        bool cutting = false;
        if (window->air[side].found)
            MILL_TRY(is_light_cutting(selection, window, side, rpm, &cutting, err));
        window->air[side].found &= !cutting && (wants_both || strcmp(sides, side_names[side]) == 0);
    }
    const struct mill_air_window *first =
        &window->air[window->air[MILL_BEFORE].found ? MILL_BEFORE : MILL_AFTER];
    const struct mill_air_window *second =
        &window->air[window->air[MILL_AFTER].found ? MILL_AFTER : MILL_BEFORE];
    if (!first->found) {
        *zero = (struct mill_zero_line){ 0 };
        if (strcmp(sides, "none") != 0)
            mill_note(notes, MILL_NOTE_NO_AIR,
                      "no air %s the cut, so its zero and drift cannot be checked and the file's zero is "
                      "trusted; record some air on both sides",
                      wants_both ? "before or after" : sides);
        return MILL_OK;
    }
    if (first == second && wants_both)
        mill_note(notes, MILL_NOTE_AIR_ON_ONE_SIDE,
                  "no air %s the cut, so the zero comes from one side and drift is not removed; record some "
                  "air on both sides",
                  side_names[window->air[MILL_BEFORE].found ? MILL_AFTER : MILL_BEFORE]);
    *zero = line_through(first, second);
    warn_of_doubts(window, first, second, notes);
    return MILL_OK;
}
