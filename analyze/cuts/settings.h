/* Every number that decides where a cut lies, for force and for power. docs/forces.md gives the method.
 *
 * "Scatter" is a standard deviation between blocks, and never a standard error: blocks are correlated, so
 * more of them do not make a small difference certain. */
#ifndef MILL_ANALYZE_CUTS_SETTINGS_H
#define MILL_ANALYZE_CUTS_SETTINGS_H

#include <stdbool.h>

struct mill_cut_settings {
    /* A block lasts at least this long, unless the recording is too short to spare it. */
    double block_s;

    /* What lasts no longer than this is a burst or a knock, and not a cut. */
    double burst_s;
    /* A burst leaves the range of the samples around it by this many widths of that range. */
    double burst_ranges;

    /* A change point must gain this many times the logarithm of the number of blocks. */
    double change_penalty;
    /* A stretch rests if it moves by less than this share of what happens just outside it. */
    double rest_share;

    /* Two rests are at one level within this many times their scatter. */
    double same_scatters;
    /* A rest within this share of the cut before it is air: sensors creep by so much. */
    double creep_share;
    /* A rest that keeps more than this share of the cut before it has not come back to the air. */
    double return_share;
    /* A stretch with up to this many times the ripple of the air is as calm as the air. */
    double calm_ratio;
    /* So much air gives the zero. Air further from the cut says more about other things. */
    double air_s;

    /* A cut that shows no teeth stands this many times the air's scatter away from it, */
    double cut_scatters;
    /* and is steady for this long. The table's inertia pushes for less. */
    double cut_s;

    /* Each level of a pass lasts this long. */
    double level_s;
    /* Two levels differ by this many times their scatter. A steady rise reaches 2.7, and a sine 3.5. */
    double step_scatters;
    /* They also differ by this share of the load, since no real cut is steadier. */
    double step_share;
    /* A level under this share of the heaviest in its pass, and shorter, is the way in or out. */
    double minor_share;
    /* A window whose parts differ by more than this share of its load is not steady. */
    double swell_share;

    /* A change under this share of the reading is no change. A force's reading holds an unknown offset, so
     * this is 0 for force. */
    double reading_share;
    /* A cut can only raise the reading, as it does that of power. */
    bool only_rises;
};

extern const struct mill_cut_settings mill_force_cut_settings, mill_power_cut_settings;

#endif
