#include "analyze/forces/zero.h"

#include <math.h>

/* Air varies by less than this share of what a cut does, or it may be a lighter cut. */
#define VARIATION_OF_CLEAR_AIR 0.5

static struct mill_zero_line line_through(const struct mill_air_window air[MILL_SIDES])
{
    struct mill_zero_line zero;
    bool has_both = air[MILL_BEFORE].found && air[MILL_AFTER].found;
    double frames = mill_span_middle(air[MILL_AFTER].span) - mill_span_middle(air[MILL_BEFORE].span);
    struct mill_level at_frame_0 = mill_air_level_at(air, 0);
    for (size_t axis = 0; axis < MILL_AXES; axis++) {
        double rise_n = air[MILL_AFTER].level.part[axis] - air[MILL_BEFORE].level.part[axis];
        zero.per_frame_n[axis] = has_both ? rise_n / frames : 0;
        zero.at_frame_0_n[axis] = at_frame_0.part[axis];
    }
    return zero;
}

static bool is_settled_by_user(const struct mill_reduce_options *options)
{
    return options->choice.zero_count > 0 || options->zero_sides != MILL_ZERO_BOTH ||
           mill_interval_is_given(options->choice.steady);
}

static void check_air(const struct mill_reduce_options *options, bool shows_speed,
                      const struct mill_cut_window *window, struct mill_notes *notes)
{
    const struct mill_air_window *air =
        &window->air[window->air[MILL_BEFORE].found ? MILL_BEFORE : MILL_AFTER];
    double zero_n = mill_level_size(air->level, MILL_AXES);
    double load_n = mill_level_size(window->load, MILL_LEVEL_PARTS);
    bool is_clearly_calmer = hypot(air->level.part[MILL_RIPPLE], air->scatter) <
                             VARIATION_OF_CLEAR_AIR * hypot(window->level.part[MILL_RIPPLE], window->scatter);
    if (window->standing == MILL_SHIFT && !is_settled_by_user(options))
        mill_note(notes, MILL_NOTE_ZERO_UNCERTAIN,
                  "the force steps once and is as calm as before, so this may be a jump of the zero and no "
                  "cut; if it is a cut, give the air as zero_windows");
    else if (zero_n > load_n && !is_clearly_calmer && options->choice.zero_count == 0)
        mill_note(notes,
                  shows_speed || is_settled_by_user(options) ? MILL_NOTE_LARGE_ZERO
                                                             : MILL_NOTE_ZERO_UNCERTAIN,
                  "the air reads %.3g N, more than the cut adds; if the tool was cutting there, set zero to "
                  "none, and if not, give that air as zero_windows",
                  zero_n);
}

static void check_drift(const struct mill_reduce_options *options, const struct mill_cut_window *window,
                        struct mill_notes *notes)
{
    if (window->drift <= MILL_LARGE_DRIFT * mill_level_size(window->load, MILL_LEVEL_PARTS) ||
        options->choice.zero_count > 0)
        return;
    /* The load of a plunge or a cycle is never level, which says nothing of its zero. */
    bool jumps = window->zero_jumps && options->operation == MILL_STRAIGHT && !is_settled_by_user(options);
    mill_note(
        notes, jumps ? MILL_NOTE_ZERO_UNCERTAIN : MILL_NOTE_ZERO_DRIFT,
        "the zero moves by %.3g N across the cut and is taken to move evenly; check the amplifier's time "
        "constant, and if it jumped, give the air that holds for the cut as zero_windows",
        window->drift);
}

struct mill_zero_line mill_zero_find(const struct mill_reduce_options *options, bool shows_speed,
                                     struct mill_cut_window *window, struct mill_notes *notes)
{
    static const char *const missing[] = {
        [MILL_ZERO_BOTH] = "before or after", [MILL_ZERO_BEFORE] = "before", [MILL_ZERO_AFTER] = "after"
    };
    enum mill_zero_sides sides = options->zero_sides;
    struct mill_air_window *air = window->air;
    air[MILL_BEFORE].found &= sides == MILL_ZERO_BOTH || sides == MILL_ZERO_BEFORE;
    air[MILL_AFTER].found &= sides == MILL_ZERO_BOTH || sides == MILL_ZERO_AFTER;
    if (air[MILL_BEFORE].found || air[MILL_AFTER].found)
        check_air(options, shows_speed, window, notes);
    else if (sides != MILL_ZERO_NONE)
        mill_note(
            notes, MILL_NOTE_NO_AIR,
            "no air %s the cut, so its zero and drift cannot be checked and the file's zero is trusted; "
            "record some air on both sides",
            missing[sides]);
    if (air[MILL_BEFORE].found && air[MILL_AFTER].found)
        check_drift(options, window, notes);
    else if (air[MILL_BEFORE].found != air[MILL_AFTER].found && sides == MILL_ZERO_BOTH)
        mill_note(
            notes, MILL_NOTE_AIR_ON_ONE_SIDE,
            "no air %s the cut, so the zero comes from one side and drift is not removed; record some air "
            "on both sides",
            air[MILL_BEFORE].found ? "after" : "before");
    return line_through(air);
}
