#include "analyze/forces/evidence.h"

#include <math.h>

#include "analyze/signal/sample_buffer.h"

/* Enough turns for a sharp spectrum, and few enough for the speed to hold. */
#define TURNS_FOR_SPEED 96.0
#define SECONDS_FOR_UNKNOWN_SPEED 4.0
/* Teeth put at least this share of the variance on the spindle's lines. */
#define TEETH_SHARE 0.1
/* Teeth that add less than this share to the ripple of the air are its own. */
#define LEAST_LOAD_SHARE 0.5
/* Even a tooth that cuts for a hundredth of the turn has a mean of this share of its ripple. */
#define PUSH_SHARE 0.1
/* A force that is one sine, and pushes, has a mean of at least this share of its ripple. */
#define SINE_PUSH_SHARE 0.3
/* A comb with more than this share of its variance on its first line is one sine. */
#define SINE_SHARE 0.95
/* The mains keep their frequency this well, and their hum stays under this force. */
#define MAINS_TOLERANCE 0.01
#define HUM_MAX_N 5.0
/* Teeth under this share of a cut's ripple make no cut of the air beside it. */
#define LIGHT_CUTTING_SHARE 0.1
/* Two forces within 25 degrees push the same way. */
#define ALIKE_COSINE 0.9
enum { FRAMES_FOR_SPEED_MIN = 1024 };

double mill_frames_for_speed(const struct mill_reduce_options *options, double rate_hz)
{
    double rpm = isnan(options->true_rpm) ? options->spindle.rpm : options->true_rpm;
    double seconds = isnan(rpm) ? SECONDS_FOR_UNKNOWN_SPEED : TURNS_FOR_SPEED * 60 / rpm;
    return fmax(FRAMES_FOR_SPEED_MIN, seconds * rate_hz);
}

enum mill_status mill_drop_lines_of_air(const struct mill_selection *selection,
                                        const struct mill_cut_window *cut, struct mill_spectral_lines *lines,
                                        struct mill_error *err)
{
    const struct mill_air_window *air = &cut->air[cut->air[MILL_BEFORE].found ? MILL_BEFORE : MILL_AFTER];
    if (!air->found || lines->count == 0)
        return MILL_OK;
    struct mill_spectral_lines in_air;
    MILL_TRY(mill_span_lines(selection, air->span, &in_air, err));
    mill_spectral_lines_drop(lines, &in_air);
    return MILL_OK;
}

static enum mill_status find_lines(const struct mill_selection *selection,
                                   const struct mill_reduce_options *options, struct mill_span span,
                                   struct mill_spectral_lines *lines, struct mill_error *err)
{
    double frames = mill_frames_for_speed(options, selection->recording->rate_hz);
    span.end = span.first + (uint64_t)fmin(frames, (double)(span.end - span.first));
    return mill_span_lines(selection, span, lines, err);
}

static struct mill_speed speed_of(const struct mill_spectral_lines *lines,
                                  const struct mill_reduce_options *options)
{
    struct mill_spindle spindle = options->spindle;
    if (isfinite(options->true_rpm))
        spindle.rpm = options->true_rpm;
    return mill_speed_measure(lines, spindle);
}

/* With no air to show the mains, only their frequency does. */
static bool is_hum(struct mill_speed speed, double comb_n)
{
    double line_hz = speed.rpm / 60;
    bool is_mains = fabs(line_hz / 50 - 1) < MAINS_TOLERANCE || fabs(line_hz / 60 - 1) < MAINS_TOLERANCE;
    return is_mains && speed.source != MILL_SPEED_CONFIRMED && comb_n < HUM_MAX_N;
}

enum mill_status mill_cut_shows_teeth(const struct mill_selection *selection,
                                      const struct mill_reduce_options *options,
                                      const struct mill_cut_window *cut, bool *shows_teeth,
                                      struct mill_error *err)
{
    struct mill_level air = mill_air_level_at(cut->air, mill_span_middle(cut->steady));
    *shows_teeth = false;
    /* A knock rings about zero and dies away. */
    double duration_s = (double)(cut->whole.end - cut->whole.first) / selection->recording->rate_hz;
    bool is_knock = air.part[MILL_RIPPLE] > 0 && duration_s < mill_force_cut_settings.level_s &&
                    !cut->is_steady &&
                    mill_level_size(cut->load, MILL_AXES) < SINE_PUSH_SHARE * cut->load.part[MILL_RIPPLE];
    if (is_knock || mill_level_size(cut->load, MILL_LEVEL_PARTS) < LEAST_LOAD_SHARE * air.part[MILL_RIPPLE])
        return MILL_OK;
    struct mill_spectral_lines lines;
    MILL_TRY(find_lines(selection, options, cut->steady, &lines, err));
    MILL_TRY(mill_drop_lines_of_air(selection, cut, &lines, err));
    struct mill_speed speed = speed_of(&lines, options);
    double comb_n2 = mill_speed_comb_variance(&lines, speed.rpm);
    /* Air ripples too: with the spindle's unbalance, which is one sine about zero, and with the mains. */
    bool is_sine = mill_speed_unbalance_variance(&lines, speed.rpm) > SINE_SHARE * comb_n2;
    bool is_unbalance = is_sine && (speed.source == MILL_SPEED_CONFIRMED ||
                                    mill_level_size(cut->load, MILL_AXES) < SINE_PUSH_SHARE * sqrt(comb_n2));
    /* Air that is too short for a spectrum still shows by its ripple that it has the lines too. */
    double comb_in_air_n2 = pow(air.part[MILL_RIPPLE], 2) - (lines.variance - comb_n2);
    bool are_its_own = comb_in_air_n2 < LEAST_LOAD_SHARE * LEAST_LOAD_SHARE * comb_n2;
    /* A machine that shakes or rings has a line too. Without a stated speed to match, teeth must last, and
     * those of a faint cut must have harmonics. */
    bool has_air = cut->air[MILL_BEFORE].found || cut->air[MILL_AFTER].found;
    bool is_brief = 1 / lines.resolution_hz < mill_force_cut_settings.cut_s;
    if (has_air && speed.source != MILL_SPEED_CONFIRMED &&
        (is_brief || (is_sine && cut->standing == MILL_FAINT)))
        return MILL_OK;
    /* A spindle that runs in the air has harmonics too, but cutting always pushes in some direction. */
    bool pushes = mill_level_size(cut->load, MILL_AXES) >= PUSH_SHARE * cut->load.part[MILL_RIPPLE];
    if (has_air && selection->count > 1 && !pushes)
        return MILL_OK;
    *shows_teeth = speed.periodic_share >= TEETH_SHARE && are_its_own && !is_unbalance &&
                   (has_air || !is_hum(speed, sqrt(comb_n2)));
    return MILL_OK;
}

/* A lighter cut pushes the same way as the heavier one, and an amplifier's offset does so only by chance. */
static bool pushes_alike(struct mill_level air, struct mill_level load)
{
    double along = 0;
    for (size_t axis = 0; axis < MILL_AXES; axis++)
        along += air.part[axis] * load.part[axis];
    double air_n = mill_level_size(air, MILL_AXES);
    double load_n = mill_level_size(load, MILL_AXES);
    return along > ALIKE_COSINE * air_n * load_n && air_n > mill_force_cut_settings.minor_share * load_n;
}

enum mill_status mill_air_is_cutting(const struct mill_selection *selection,
                                     const struct mill_reduce_options *options,
                                     const struct mill_cut_window *cut, enum mill_side side, bool *is_cutting,
                                     struct mill_error *err)
{
    const struct mill_air_window *air = &cut->air[side];
    double least_n = LIGHT_CUTTING_SHARE * cut->level.part[MILL_RIPPLE];
    *is_cutting = false;
    if (!air->found || air->level.part[MILL_RIPPLE] < least_n)
        return MILL_OK;
    struct mill_spectral_lines lines;
    MILL_TRY(find_lines(selection, options, air->span, &lines, err));
    struct mill_speed speed = speed_of(&lines, options);
    if (speed.source == MILL_SPEED_UNSEEN)
        return MILL_OK;
    /* Unbalance is a pure sine, while even a single tooth has harmonics. */
    double comb_n2 = mill_speed_comb_variance(&lines, speed.rpm);
    bool is_alike = selection->count > 1 && pushes_alike(air->level, cut->load);
    double unbalance_n2 = is_alike ? 0 : mill_speed_unbalance_variance(&lines, speed.rpm);
    double teeth_n2 = comb_n2 - unbalance_n2;
    if (teeth_n2 <= (is_alike ? TEETH_SHARE : 0.5) * (lines.variance - unbalance_n2) ||
        sqrt(teeth_n2) <= least_n)
        return MILL_OK;
    /* Hum and its harmonics are as strong in the cut as in the air, and teeth are not. */
    struct mill_spectral_lines in_cut;
    MILL_TRY(find_lines(selection, options, cut->steady, &in_cut, err));
    *is_cutting = mill_speed_comb_variance(&in_cut, speed.rpm) > (1 + LIGHT_CUTTING_SHARE) * comb_n2;
    return MILL_OK;
}
