#include "analyze/models/finishing/outline.h"

#include <math.h>

#include "analyze/math/solve.h"

/* A height of this many radii stands for no reach, so that the solvers see finite numbers. */
#define FAR_RADII 1000.0
#define UPRIGHT (1 - 1e-14)
enum { GOUGE_SCAN_STEPS = 200, DOUBLINGS_MAX = 12 };

struct vector {
    double y, z;
};

struct mill_posture mill_posture_make(const struct mill_cutter *cutter, double lead_rad, double tilt_rad,
                                      double curvature)
{
    return (struct mill_posture){ *cutter, lead_rad, tilt_rad, atan(hypot(tan(lead_rad), tan(tilt_rad))),
                                  curvature };
}

struct mill_outline mill_outline_exact(const struct mill_posture *posture)
{
    double radius_mm = posture->cutter.diameter_mm / 2;
    double square = pow(radius_mm - posture->cutter.corner_radius_mm, 2);
    double axis_z = cos(posture->inclination_rad);
    double axis_y = axis_z * tan(posture->tilt_rad);
    return (struct mill_outline){
        .yy = square * (1 - axis_y * axis_y),
        .yz = -square * axis_y * axis_z,
        .zz = square * pow(sin(posture->inclination_rad), 2),
        .corner_mm = posture->cutter.corner_radius_mm,
        .radius_mm = radius_mm,
        .axis_y = sin(posture->tilt_rad),
        .axis_z = cos(posture->tilt_rad),
        .curvature = posture->curvature,
    };
}

struct mill_outline mill_outline_ellipse(const struct mill_posture *posture)
{
    double radius_mm = posture->cutter.diameter_mm / 2;
    double corner_mm = posture->cutter.corner_radius_mm;
    double half_height_mm = corner_mm + (radius_mm - corner_mm) * sin(posture->inclination_rad);
    return (struct mill_outline){ .yy = radius_mm * radius_mm,
                                  .zz = half_height_mm * half_height_mm,
                                  .radius_mm = radius_mm,
                                  .axis_z = 1,
                                  .curvature = posture->curvature };
}

/* The outline's furthest point in a direction, from its centre. */
static struct vector furthest(const struct mill_outline *outline, struct vector normal)
{
    struct vector stretched = { outline->yy * normal.y + outline->yz * normal.z,
                                outline->yz * normal.y + outline->zz * normal.z };
    double square = stretched.y * normal.y + stretched.z * normal.z;
    double factor = square > 1e-24 ? 1 / sqrt(square) : 0;
    return (struct vector){ factor * stretched.y + outline->corner_mm * normal.y,
                            factor * stretched.z + outline->corner_mm * normal.z };
}

/* A ray from a point of the surface along its normal. The point is measured from the outline's centre. */
struct ray {
    const struct mill_outline *outline;
    struct vector start, up;
};

/* The direction that leans from straight down the ray by the angle whose sine is given. */
static struct vector normal_of(const struct ray *ray, double sine)
{
    double cosine = sqrt(1 - sine * sine);
    return (struct vector){ sine * ray->up.z - cosine * ray->up.y, -sine * ray->up.y - cosine * ray->up.z };
}

static double miss_mm(double sine, void *context)
{
    const struct ray *ray = context;
    struct vector point = furthest(ray->outline, normal_of(ray, sine));
    return (point.y - ray->start.y) * ray->up.z - (point.z - ray->start.z) * ray->up.y;
}

/* Where the ray meets the tangent at the outline's point. That is not sensitive to the point, and holds on a
 * straight piece too. */
static double capped_height_mm(const struct mill_outline *outline, double across_mm)
{
    struct vector contact = furthest(outline, (struct vector){ 0, -1 });
    double turn_rad = across_mm * outline->curvature;
    struct ray ray = { outline, { contact.y + across_mm, contact.z }, { 0, 1 } };
    if (turn_rad != 0) {
        ray.up = (struct vector){ sin(turn_rad), cos(turn_rad) };
        ray.start = (struct vector){ contact.y + ray.up.y / outline->curvature,
                                     contact.z - 2 * pow(sin(turn_rad / 2), 2) / outline->curvature };
    }
    /* On the side that the shank leans to, the outline ends as the shank's side. */
    double lean = outline->axis_y * ray.up.z - outline->axis_z * ray.up.y;
    double limit = fmin(UPRIGHT, sqrt(fmax(0, 1 - lean * lean)));
    double low = lean < 0 ? -limit : -UPRIGHT;
    double high = lean > 0 ? limit : UPRIGHT;
    double sine = miss_mm(low, &ray) >= 0 ? low : high;
    if (sine == high && miss_mm(high, &ray) > 0)
        sine = mill_root(miss_mm, &ray, low, high, 1e-11);
    struct vector normal = normal_of(&ray, sine);
    struct vector point = furthest(outline, normal);
    double height_mm =
        ((ray.start.y - point.y) * normal.y + (ray.start.z - point.z) * normal.z) / sqrt(1 - sine * sine);
    bool misses = fabs(sine) == UPRIGHT && fabs(miss_mm(sine, &ray)) > 1e-9 * outline->radius_mm;
    return misses ? FAR_RADII * outline->radius_mm : fmin(height_mm, FAR_RADII * outline->radius_mm);
}

static double uncapped(const struct mill_outline *outline, double height_mm)
{
    if (fabs(height_mm) < 1e-10 * outline->radius_mm)
        return 0;
    return height_mm < FAR_RADII * outline->radius_mm ? height_mm : INFINITY;
}

double mill_outline_height_mm(const struct mill_outline *outline, double across_mm)
{
    return uncapped(outline, capped_height_mm(outline, across_mm));
}

double mill_outline_arc_mm(const struct mill_outline *outline, double chord_mm)
{
    return outline->curvature == 0 ? chord_mm
                                   : 2 * asin(chord_mm * outline->curvature / 2) / outline->curvature;
}

struct search {
    const struct mill_outline *outline;
    double value_mm;
};

static double height_over_next_pass_mm(double across_mm, void *context)
{
    const struct search *search = context;
    return capped_height_mm(search->outline, across_mm) -
           capped_height_mm(search->outline, across_mm - search->value_mm);
}

double mill_outline_scallop_mm(const struct mill_outline *outline, double stepover_mm)
{
    struct search search = { outline, mill_outline_arc_mm(outline, stepover_mm) };
    if (isnan(search.value_mm))
        return INFINITY;
    if (outline->axis_y == 0)
        return mill_outline_height_mm(outline, search.value_mm / 2);
    double tolerance_mm = 1e-9 * stepover_mm;
    double cusp_mm = mill_root(height_over_next_pass_mm, &search, 0, search.value_mm, tolerance_mm);
    /* One pass may end in a wall, up which the other's outline is met. */
    return uncapped(outline, fmin(capped_height_mm(outline, cusp_mm + tolerance_mm),
                                  capped_height_mm(outline, cusp_mm - tolerance_mm - search.value_mm)));
}

static double height_over_wanted_mm(double across_mm, void *context)
{
    const struct search *search = context;
    return capped_height_mm(search->outline, across_mm) - search->value_mm;
}

/* A quarter turn of the surface, beyond which its normals point away from the tool. */
static double widest_arc_mm(const struct mill_outline *outline)
{
    return outline->curvature == 0 ? INFINITY : M_PI / 2 / fabs(outline->curvature);
}

double mill_outline_stepover_mm(const struct mill_outline *outline, double scallop_mm)
{
    struct search search = { outline, scallop_mm };
    double arc_mm = 0;
    for (int side = -1; side <= 1; side += 2) {
        double end_mm = fmin(outline->radius_mm / 4, widest_arc_mm(outline));
        for (int i = 0; i < DOUBLINGS_MAX && height_over_wanted_mm(side * end_mm, &search) < 0; i++)
            end_mm = fmin(2 * end_mm, widest_arc_mm(outline));
        if (height_over_wanted_mm(side * end_mm, &search) < 0)
            return NAN;
        arc_mm += fabs(mill_root(height_over_wanted_mm, &search, fmin(0, side * end_mm),
                                 fmax(0, side * end_mm), 1e-11 * outline->radius_mm));
    }
    return outline->curvature == 0 ? arc_mm : 2 * sin(arc_mm * outline->curvature / 2) / outline->curvature;
}

double mill_outline_drop_mm(const struct mill_outline *outline)
{
    return -furthest(outline, (struct vector){ 0, -1 }).z;
}

struct level {
    const struct mill_outline *outline;
    double side, z_mm;
};

/* The angle is that of the outline's normal, from straight down. */
static struct vector point_at(const struct level *level, double angle_rad)
{
    return furthest(level->outline, (struct vector){ level->side * sin(angle_rad), -cos(angle_rad) });
}

static double over_level_mm(double angle_rad, void *context)
{
    const struct level *level = context;
    return point_at(level, angle_rad).z - level->z_mm;
}

/* The level meets the tangent at the point that is found, which holds on a straight piece and on the shank
 * too. */
double mill_outline_reach_mm(const struct mill_outline *outline, double side, double height_mm)
{
    struct level level = { outline, side, height_mm - mill_outline_drop_mm(outline) };
    double angle_rad = M_PI / 2 - side * atan2(outline->axis_y, outline->axis_z);
    if (over_level_mm(angle_rad, &level) > 0)
        angle_rad = mill_root(over_level_mm, &level, 0, angle_rad, 1e-11);
    struct vector point = point_at(&level, angle_rad);
    return side * point.y + (level.z_mm - point.z) / tan(angle_rad);
}

static double under_surface_mm(double across_mm, void *context)
{
    return -capped_height_mm(context, across_mm);
}

double mill_outline_gouge_mm(const struct mill_outline *outline)
{
    /* Nothing gouges a surface that is flatter than the outline's flattest place. */
    double major_square =
        (outline->yy + outline->zz) / 2 + hypot((outline->yy - outline->zz) / 2, outline->yz);
    double minor_mm = sqrt(fmax(0, outline->yy + outline->zz - major_square));
    if (outline->curvature >= 0 ||
        (major_square <= (-1 / outline->curvature - outline->corner_mm) * minor_mm &&
         -1 / outline->curvature >= outline->corner_mm))
        return 0;
    struct mill_outline copy = *outline;
    double end_mm = fmin(M_PI * outline->radius_mm, widest_arc_mm(outline));
    return fmax(0, -mill_outline_height_mm(
                       outline, mill_maximum(under_surface_mm, &copy, -end_mm, end_mm, GOUGE_SCAN_STEPS)));
}
