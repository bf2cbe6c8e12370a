#include "analyze/models/cut.h"

#include <math.h>

/* A plunge starts this far above the stock, and leaves by a move this far up and back. */
#define CLEARANCE_MM 0.5

static enum mill_status read_wave(const struct mill_conditions *conditions, struct mill_cut *cut,
                                  struct mill_error *err)
{
    if (!mill_is(conditions, MILL_KEY_TOOL, "serrated"))
        return mill_number_of(conditions, MILL_KEY_WAVE_AMPLITUDE) > 0
                   ? MILL_FAIL(
                         err, MILL_EDATA,
                         "wave_amplitude is for a serrated cutter; set tool to serrated, or leave it out")
                   : MILL_OK;
    MILL_TRY(mill_require(conditions, MILL_KEY_WAVE_AMPLITUDE, err));
    MILL_TRY(mill_require(conditions, MILL_KEY_WAVE_LENGTH, err));
    cut->wave_amplitude_mm = mill_number_of(conditions, MILL_KEY_WAVE_AMPLITUDE);
    cut->wave_length_mm = mill_number_of(conditions, MILL_KEY_WAVE_LENGTH);
    if (cut->wave_amplitude_mm > cut->diameter_mm / 8)
        return MILL_FAIL(err, MILL_EDATA,
                         "wave_amplitude (%g mm) takes over half the radius away; check it and diameter",
                         cut->wave_amplitude_mm);
    if (cut->ap_mm > MILL_WAVES_MAX * cut->wave_length_mm)
        return MILL_FAIL(err, MILL_EDATA, "ap holds over %d waves; check ap and wave_length", MILL_WAVES_MAX);
    return MILL_OK;
}

static enum mill_status read_tool(const struct mill_conditions *conditions, struct mill_cut *cut,
                                  struct mill_error *err)
{
    struct mill_shape shape;
    MILL_TRY(mill_shape_from_conditions(conditions, &shape, err));
    MILL_TRY(mill_require(conditions, MILL_KEY_FLUTES, err));
    cut->diameter_mm = shape.diameter_mm;
    cut->corner_radius_mm = shape.corner_radius_mm;
    cut->flutes = (size_t)mill_number_of(conditions, MILL_KEY_FLUTES);
    if (cut->operation == MILL_PLUNGE)
        return MILL_OK;
    cut->helix_deg = mill_number_of(conditions, MILL_KEY_HELIX);
    cut->runout_mm =
        mill_is(conditions, MILL_KEY_RUNOUT, "fit") ? 0 : mill_number_of(conditions, MILL_KEY_RUNOUT);
    cut->runout_angle_deg = mill_number_of(conditions, MILL_KEY_RUNOUT_ANGLE);
    cut->rubbing_mm = mill_number_of(conditions, MILL_KEY_RUBBING);
    if (cut->runout_mm > 0)
        MILL_TRY(mill_require(conditions, MILL_KEY_HELIX, err));
    if (cut->runout_mm > cut->diameter_mm / 10)
        return MILL_FAIL(
            err, MILL_EDATA,
            "runout (%g mm) is over a tenth of the diameter; give it in mm, or write its unit, as in 8um",
            cut->runout_mm);
    return read_wave(conditions, cut, err);
}

static enum mill_status read_immersion(const struct mill_conditions *conditions, struct mill_cut *cut,
                                       struct mill_error *err)
{
    MILL_TRY(mill_require(conditions, MILL_KEY_AP, err));
    MILL_TRY(mill_require(conditions, MILL_KEY_AE, err));
    cut->ae_mm = mill_number_of(conditions, MILL_KEY_AE);
    cut->down_milling = mill_is(conditions, MILL_KEY_DIRECTION, "down");
    if (cut->ae_mm > cut->diameter_mm * (1 + MILL_LENGTH_SLACK))
        return MILL_FAIL(err, MILL_EDATA,
                         "ae (%g mm) is more than the diameter (%g mm); for a full slot make them equal",
                         cut->ae_mm, cut->diameter_mm);
    if (cut->ae_mm < cut->diameter_mm * (1 - MILL_LENGTH_SLACK))
        MILL_TRY(mill_require(conditions, MILL_KEY_DIRECTION, err));
    else
        cut->ae_mm = cut->diameter_mm;
    if (mill_cut_section_mm2(cut) <= 0)
        return MILL_FAIL(err, MILL_EDATA,
                         "at ap = %g mm the rounded cutter does not reach a wall ae = %g mm inside its full "
                         "diameter; measure ae from the full diameter",
                         cut->ap_mm, cut->ae_mm);
    return MILL_OK;
}

enum mill_status mill_plunge_step(const struct mill_conditions *conditions, double *step_mm,
                                  struct mill_error *err)
{
    MILL_TRY(mill_require(conditions, MILL_KEY_STEP, err));
    *step_mm = mill_number_of(conditions, MILL_KEY_STEP);
    double diameter_mm = mill_number_of(conditions, MILL_KEY_DIAMETER);
    if (*step_mm >= diameter_mm)
        return MILL_FAIL(
            err, MILL_EDATA,
            "step (%g mm) is not under the diameter (%g mm), so material is left standing; lower it",
            *step_mm, diameter_mm);
    return MILL_OK;
}

static enum mill_status read_plunge(const struct mill_conditions *conditions, struct mill_cut *cut,
                                    struct mill_error *err)
{
    if (cut->corner_radius_mm > 0 || mill_is(conditions, MILL_KEY_TOOL, "serrated"))
        return MILL_FAIL(err, MILL_EDATA,
                         "a plunge is modelled for a straight edge at edge_angle; set tool to flat, with no "
                         "corner_radius");
    MILL_TRY(mill_plunge_step(conditions, &cut->step_mm, err));
    MILL_TRY(mill_require(conditions, MILL_KEY_EDGE_ANGLE, err));
    cut->edge_angle_deg = mill_number_of(conditions, MILL_KEY_EDGE_ANGLE);
    cut->rapid_feed_mm_min = mill_number_of(conditions, MILL_KEY_RAPID_FEED);
    return MILL_OK;
}

static enum mill_status read_trochoid(const struct mill_conditions *conditions, struct mill_cut *cut,
                                      struct mill_error *err)
{
    if (cut->corner_radius_mm > 0)
        return MILL_FAIL(err, MILL_EDATA,
                         "trochoidal forces are modelled for a cutter with no corner_radius; set tool to "
                         "flat, which is close while ap is far above the corner");
    struct mill_path path;
    MILL_TRY(mill_path_from_conditions(conditions, &path, err));
    MILL_TRY(mill_engagement_trace(&path, &cut->engagement, err));
    MILL_TRY(mill_require(conditions, MILL_KEY_AP, err));
    cut->ae_mm = cut->diameter_mm;
    cut->down_milling = path.side < 0;
    cut->step_mm = path.step_mm;
    cut->slot_width_mm = 2 * (path.half_width_mm + path.radius_mm);
    cut->view_mm = cut->engagement.heaviest_mm;
    return MILL_OK;
}

enum mill_operation mill_operation_of(const struct mill_conditions *conditions)
{
    if (mill_is(conditions, MILL_KEY_OPERATION, "plunge"))
        return MILL_PLUNGE;
    return mill_is(conditions, MILL_KEY_OPERATION, "trochoidal") ? MILL_TROCHOIDAL : MILL_STRAIGHT;
}

enum mill_status mill_cut_from_conditions(const struct mill_conditions *conditions, double true_rpm,
                                          struct mill_cut *cut, struct mill_error *err)
{
    *cut = (struct mill_cut){ .operation = mill_operation_of(conditions),
                              .ap_mm = mill_number_of(conditions, MILL_KEY_AP) };
    struct mill_force_model own = mill_force_model_from_conditions(conditions);
    mill_cut_take_exponents(cut, &own);
    MILL_TRY(read_tool(conditions, cut, err));
    if (cut->operation == MILL_STRAIGHT)
        MILL_TRY(read_immersion(conditions, cut, err));
    else
        MILL_TRY(cut->operation == MILL_PLUNGE ? read_plunge(conditions, cut, err)
                                               : read_trochoid(conditions, cut, err));
    struct mill_speeds speeds;
    MILL_TRY(mill_speeds_from_conditions(conditions, true_rpm, &speeds, err));
    cut->rpm = speeds.rpm;
    cut->feed_per_tooth_mm = speeds.feed_per_tooth_mm;
    return isnan(cut->feed_per_tooth_mm) ? mill_require_feed_per_tooth(conditions, err) : MILL_OK;
}

struct mill_force_model mill_force_model_from_conditions(const struct mill_conditions *conditions)
{
    double value[MILL_COEFFICIENTS + MILL_EXPONENTS];
    for (enum mill_key_id key = MILL_KEY_KTC; key <= MILL_KEY_MA; key++)
        value[key - MILL_KEY_KTC] = mill_has(conditions, key) ? mill_number_of(conditions, key) : NAN;
    return mill_force_model_make(value, &value[MILL_COEFFICIENTS]);
}

void mill_cut_take_exponents(struct mill_cut *cut, const struct mill_force_model *model)
{
    for (size_t i = 0; i < MILL_EXPONENTS; i++)
        cut->exponent[i] = model->exponent[i];
}

enum mill_status mill_coefficients_for(const struct mill_conditions *conditions,
                                       const struct mill_force_model *model, double k[MILL_COEFFICIENTS],
                                       struct mill_notes *notes, struct mill_error *err)
{
    bool lacks_runout =
        mill_is(conditions, MILL_KEY_RUNOUT, "fit") && mill_operation_of(conditions) != MILL_PLUNGE;
    if (lacks_runout && !isnan(model->k[MILL_KTC]))
        return MILL_FAIL(err, MILL_EDATA,
                         "runout is fit, but no calibration has fitted it; set runout to fit on recorded "
                         "calibration tests, or give a length");
    return mill_force_model_coefficients(model, k, notes, err);
}

/* The integral of sqrt(radius^2 - u^2) from 0 to u. */
static double area_under_circle(double radius, double u)
{
    return 0.5 * (u * sqrt(fmax(0, radius * radius - u * u)) + radius * radius * asin(fmin(1, u / radius)));
}

/* The area of the cutter's half outline that lies more than `offset_mm` from its axis and below ap. */
static double half_section_beyond(const struct mill_cut *cut, double offset_mm)
{
    double corner = cut->corner_radius_mm;
    double flat = cut->diameter_mm / 2 - corner;
    double area = fmax(0, flat - offset_mm) * cut->ap_mm;
    if (corner == 0)
        return area;
    double below_centre = fmax(0, corner - cut->ap_mm);
    double outer = sqrt(corner * corner - below_centre * below_centre);
    double inner = fmax(0, offset_mm - flat);
    if (inner >= outer)
        return area;
    return area + (cut->ap_mm - corner) * (outer - inner) + area_under_circle(corner, outer) -
           area_under_circle(corner, inner);
}

double mill_cut_section_mm2(const struct mill_cut *cut)
{
    double wall_mm = cut->diameter_mm / 2 - cut->ae_mm;
    if (wall_mm >= 0)
        return half_section_beyond(cut, wall_mm);
    return 2 * half_section_beyond(cut, 0) - half_section_beyond(cut, -wall_mm);
}

bool mill_cut_has_equal_teeth(const struct mill_cut *cut)
{
    return cut->operation != MILL_PLUNGE && cut->runout_mm == 0 && cut->wave_amplitude_mm == 0;
}

double mill_cut_feed_mm_min(const struct mill_cut *cut)
{
    return cut->feed_per_tooth_mm * (double)cut->flutes * cut->rpm;
}

struct mill_cycle_times mill_cut_times(const struct mill_cut *cut)
{
    double feed_mm_s = mill_cut_feed_mm_min(cut) / 60;
    if (cut->operation == MILL_TROCHOIDAL)
        return (struct mill_cycle_times){ cut->engagement.cutting_mm / feed_mm_s,
                                          cut->engagement.cycle_mm / feed_mm_s };
    if (cut->operation == MILL_STRAIGHT)
        return (struct mill_cycle_times){ NAN, NAN };
    double return_mm = hypot(cut->ap_mm + CLEARANCE_MM, CLEARANCE_MM) + 2 * CLEARANCE_MM;
    return (struct mill_cycle_times){ cut->ap_mm / feed_mm_s,
                                      cut->ap_mm / feed_mm_s + 60 * return_mm / cut->rapid_feed_mm_min };
}

double mill_cut_mrr_mm3_s(const struct mill_cut *cut)
{
    if (cut->operation == MILL_STRAIGHT)
        return mill_cut_section_mm2(cut) * mill_cut_feed_mm_min(cut) / 60;
    double width_mm = cut->operation == MILL_PLUNGE ? cut->diameter_mm : cut->slot_width_mm;
    return cut->step_mm * width_mm * cut->ap_mm / mill_cut_times(cut).cycle_s;
}

_Static_assert(offsetof(struct mill_cut, engagement) + sizeof(struct mill_engagement) ==
                   sizeof(struct mill_cut),
               "the engagement must come last");

size_t mill_cut_bytes_in_use(const struct mill_cut *cut)
{
    return cut->operation == MILL_TROCHOIDAL ? sizeof *cut : offsetof(struct mill_cut, engagement);
}
