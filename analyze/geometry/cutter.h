/* A cutter: its profile, its teeth and how it is clamped. All that depends on its shape is in this module. */
#ifndef MILL_ANALYZE_GEOMETRY_CUTTER_H
#define MILL_ANALYZE_GEOMETRY_CUTTER_H

#include <stdbool.h>
#include <stddef.h>

/* Lengths that should be equal may differ by this share, after a change of unit. */
#define MILL_LENGTH_SLACK 1e-9

enum { MILL_WAVES_MAX = 200, MILL_FLUTES_MAX = 60 };

struct mill_runout {
    double length_mm, angle_deg;
    double rubbing_mm; /* A tooth rubs while it is within this distance of the surface. */
};

/* A member that a shape does not have is 0. */
struct mill_cutter {
    double diameter_mm;
    double corner_radius_mm; /* 0 is a flat cutter, and half the diameter is a ball. */
    size_t flutes;
    double helix_deg; /* NaN if not given. Without runout, mean forces do not depend on it. */
    double wave_amplitude_mm, wave_length_mm; /* of a serrated edge */
    double edge_angle_deg;                    /* of the end edge, in a plunge */
    struct mill_runout runout;
    double tooth_shift[MILL_FLUTES_MAX]; /* how far each tooth trails its place of equal pitch, in pitches */
};

bool mill_cutters_are_equal(const struct mill_cutter *first, const struct mill_cutter *second);

/* Whether every tooth takes the same chip. */
bool mill_cutter_has_alike_teeth(const struct mill_cutter *cutter);

/* The number of teeth after which the pitch angles repeat. */
size_t mill_cutter_pitch_period(const struct mill_cutter *cutter);
bool mill_cutter_has_equal_pitch(const struct mill_cutter *cutter);

/* How far a tooth trails the first, in equal pitches. The count goes on, in both directions, into other
 * revolutions. */
double mill_tooth_place(const struct mill_cutter *cutter, double tooth);

/* The angle by which the edge at a height trails its tip. */
double mill_helix_lag_rad(const struct mill_cutter *cutter, double height_mm);

/* The radial offset of a tooth from the plain profile, by runout and serration. Runout is an offset of the
 * axis, as in Kline and DeVor (International Journal of Machine Tool Design and Research 23, 1983). */
double mill_tooth_offset_mm(const struct mill_cutter *cutter, double tooth, double height_mm);

/* A ring of the profile between two heights, described at its middle. */
struct mill_slice {
    double height_mm, thickness_mm, radius_mm;
    double length_mm; /* along the profile */
    double kappa_rad; /* between the profile and the horizontal */
};

/* How the part of the cutter that is in a cut is divided into slices, from the tip up. */
struct mill_slicing {
    double ap_mm, ae_mm;
    size_t count, corner_count;
};

struct mill_slicing mill_cutter_slicing(const struct mill_cutter *cutter, double ap_mm, double ae_mm);
struct mill_slice mill_cutter_slice(const struct mill_cutter *cutter, const struct mill_slicing *slicing,
                                    size_t index, size_t tooth);

/* The area that the cutter of a straight cut sweeps through the material, seen along the feed. */
double mill_cutter_section_mm2(const struct mill_cutter *cutter, double ap_mm, double ae_mm);

#endif
