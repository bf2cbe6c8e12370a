#include "analyze/models/cut.h"

#include <math.h>

/* Sheets hold rounded numbers, so two that say the same may differ by this much. */
#define AGREEMENT 0.02
#define LENGTH_SLACK 1e-9

double mill_programmed_rpm(const struct mill_conditions *conditions)
{
    if (mill_has(conditions, MILL_KEY_RPM))
        return mill_number_of(conditions, MILL_KEY_RPM);
    return 1000 * mill_number_of(conditions, MILL_KEY_CUTTING_SPEED) /
           (M_PI * mill_number_of(conditions, MILL_KEY_DIAMETER));
}

static enum mill_status read_corner(const struct mill_conditions *conditions, struct mill_cut *cut,
                                    struct mill_error *err)
{
    double radius_mm = cut->diameter_mm / 2;
    double given_mm = mill_number_of(conditions, MILL_KEY_CORNER_RADIUS);
    if (mill_is(conditions, MILL_KEY_TOOL, "fillet")) {
        MILL_TRY(mill_require(conditions, MILL_KEY_CORNER_RADIUS, err));
        if (given_mm > radius_mm * (1 + LENGTH_SLACK))
            return MILL_FAIL(
                err, MILL_EDATA,
                "corner_radius (%g mm) is more than half the diameter (%g mm); correct one of them", given_mm,
                cut->diameter_mm);
        cut->corner_radius_mm = fmin(given_mm, radius_mm);
        return MILL_OK;
    }
    cut->corner_radius_mm = mill_is(conditions, MILL_KEY_TOOL, "ball") ? radius_mm : 0;
    if (fabs(given_mm - cut->corner_radius_mm) > AGREEMENT * cut->corner_radius_mm)
        return MILL_FAIL(
            err, MILL_EDATA,
            "tool is %s, which has no corner_radius of %g mm; set tool to fillet, or leave corner_radius out",
            mill_text_of(conditions, MILL_KEY_TOOL), given_mm);
    return MILL_OK;
}

static enum mill_status read_tool(const struct mill_conditions *conditions, struct mill_cut *cut,
                                  struct mill_error *err)
{
    if (mill_is(conditions, MILL_KEY_TOOL, "serrated"))
        return MILL_FAIL(err, MILL_EDATA,
                         "there is no force model for tool = serrated; use flat, ball or fillet");
    MILL_TRY(mill_require(conditions, MILL_KEY_DIAMETER, err));
    MILL_TRY(mill_require(conditions, MILL_KEY_FLUTES, err));
    cut->diameter_mm = mill_number_of(conditions, MILL_KEY_DIAMETER);
    cut->flutes = (size_t)mill_number_of(conditions, MILL_KEY_FLUTES);
    cut->helix_deg = mill_number_of(conditions, MILL_KEY_HELIX);
    cut->runout_mm =
        mill_is(conditions, MILL_KEY_RUNOUT, "fit") ? 0 : mill_number_of(conditions, MILL_KEY_RUNOUT);
    cut->runout_angle_deg = mill_number_of(conditions, MILL_KEY_RUNOUT_ANGLE);
    if (cut->runout_mm > 0)
        MILL_TRY(mill_require(conditions, MILL_KEY_HELIX, err));
    if (cut->runout_mm > cut->diameter_mm / 10)
        return MILL_FAIL(
            err, MILL_EDATA,
            "runout (%g mm) is over a tenth of the diameter; give it in mm, or write its unit, as in 8um",
            cut->runout_mm);
    return read_corner(conditions, cut, err);
}

static enum mill_status read_immersion(const struct mill_conditions *conditions, struct mill_cut *cut,
                                       struct mill_error *err)
{
    MILL_TRY(mill_require(conditions, MILL_KEY_AP, err));
    MILL_TRY(mill_require(conditions, MILL_KEY_AE, err));
    cut->ap_mm = mill_number_of(conditions, MILL_KEY_AP);
    cut->ae_mm = mill_number_of(conditions, MILL_KEY_AE);
    cut->down_milling = mill_is(conditions, MILL_KEY_DIRECTION, "down");
    if (cut->ae_mm > cut->diameter_mm * (1 + LENGTH_SLACK))
        return MILL_FAIL(err, MILL_EDATA,
                         "ae (%g mm) is more than the diameter (%g mm); for a full slot make them equal",
                         cut->ae_mm, cut->diameter_mm);
    if (cut->ae_mm < cut->diameter_mm * (1 - LENGTH_SLACK))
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

static enum mill_status read_speeds(const struct mill_conditions *conditions, double true_rpm,
                                    struct mill_cut *cut, struct mill_error *err)
{
    double rpm = mill_programmed_rpm(conditions);
    double speed_m_min = mill_number_of(conditions, MILL_KEY_CUTTING_SPEED);
    double implied_m_min = M_PI * cut->diameter_mm * rpm / 1000;
    if (fabs(speed_m_min / implied_m_min - 1) > AGREEMENT)
        return MILL_FAIL(
            err, MILL_EDATA,
            "cutting_speed is %g m/min, but rpm and diameter give %.4g; correct them, or give only one",
            speed_m_min, implied_m_min);
    cut->rpm = isnan(true_rpm) ? rpm : true_rpm;

    MILL_TRY(mill_require(conditions, MILL_KEY_FEED_PER_TOOTH, err));
    double feed_mm_min = mill_number_of(conditions, MILL_KEY_FEED);
    double per_tooth_mm = mill_number_of(conditions, MILL_KEY_FEED_PER_TOOTH);
    double implied_mm = feed_mm_min / (rpm * (double)cut->flutes);
    if (fabs(per_tooth_mm / implied_mm - 1) > AGREEMENT)
        return MILL_FAIL(
            err, MILL_EDATA,
            "feed_per_tooth is %g mm, but feed, rpm and flutes give %.4g; correct them, or give only one",
            per_tooth_mm, implied_mm);
    if (isnan(per_tooth_mm) && isnan(cut->rpm))
        return mill_require(conditions, MILL_KEY_RPM, err);
    bool from_feed = isfinite(feed_mm_min) && isfinite(cut->rpm);
    cut->feed_per_tooth_mm = from_feed ? feed_mm_min / (cut->rpm * (double)cut->flutes) : per_tooth_mm;
    if (cut->feed_per_tooth_mm > cut->diameter_mm / 2)
        return MILL_FAIL(
            err, MILL_EDATA,
            "the feed per tooth (%g mm) is more than the cutter's radius; check feed, feed_per_tooth and rpm",
            cut->feed_per_tooth_mm);
    return MILL_OK;
}

enum mill_status mill_cut_from_conditions(const struct mill_conditions *conditions, double true_rpm,
                                          struct mill_cut *cut, struct mill_error *err)
{
    *cut = (struct mill_cut){ 0 };
    if (!mill_is(conditions, MILL_KEY_OPERATION, "mill"))
        return MILL_FAIL(err, MILL_EDATA, "there is no force model for operation = %s; only mill is modelled",
                         mill_text_of(conditions, MILL_KEY_OPERATION));
    MILL_TRY(read_tool(conditions, cut, err));
    MILL_TRY(read_immersion(conditions, cut, err));
    return read_speeds(conditions, true_rpm, cut, err);
}

enum mill_status mill_coefficients_from_conditions(const struct mill_conditions *conditions,
                                                   double k[MILL_COEFFICIENTS], json_t *warnings,
                                                   struct mill_error *err)
{
    if (!mill_has(conditions, MILL_KEY_KTC))
        return MILL_FAIL(
            err, MILL_EDATA,
            "there are no cutting coefficients; give ktc, krc, kac, kte, kre and kae, or --calibration FILE");
    if (mill_is(conditions, MILL_KEY_RUNOUT, "fit"))
        return MILL_FAIL(err, MILL_EDATA,
                         "runout is fit, but no calibration has fitted it; set runout to fit on recorded "
                         "calibration tests, or give a length");
    bool axial = mill_has(conditions, MILL_KEY_KAC) || mill_has(conditions, MILL_KEY_KAE);
    for (enum mill_coefficient i = 0; i < MILL_COEFFICIENTS; i++) {
        enum mill_key_id key = (enum mill_key_id)(MILL_KEY_KTC + (int)i);
        k[i] = mill_has(conditions, key) ? mill_number_of(conditions, key) : 0;
        if (!mill_has(conditions, key) && (axial || (i != MILL_KAC && i != MILL_KAE)))
            mill_warn(warnings, "%s is not given and is taken as 0", mill_keys[key].name);
    }
    if (!axial)
        k[MILL_KAC] = NAN;
    return MILL_OK;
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

double mill_cut_feed_mm_min(const struct mill_cut *cut)
{
    return cut->feed_per_tooth_mm * (double)cut->flutes * cut->rpm;
}
