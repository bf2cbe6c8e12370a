#include "analyze/cuts/settings.h"

#define SHARED_SETTINGS                                                                                      \
    .burst_ranges = 2, .change_penalty = 3, .rest_share = 0.25, .same_scatters = 3, .creep_share = 0.05,     \
    .return_share = 0.5, .calm_ratio = 1.5, .cut_scatters = 5, .step_scatters = 5, .step_share = 0.05,       \
    .minor_share = 0.25, .swell_share = 0.4

const struct mill_cut_settings mill_force_cut_settings = {
    SHARED_SETTINGS, .block_s = 0.02, .burst_s = 0.12, .air_s = 2, .cut_s = 0.2, .level_s = 0.5,
};

/* A meter and the spindle's inertia are slower than a dynamometer. */
const struct mill_cut_settings mill_power_cut_settings = {
    SHARED_SETTINGS, .block_s = 0.05, .burst_s = 2,           .air_s = 10,
    .cut_s = 1,      .level_s = 3,    .reading_share = 0.015, .only_rises = true,
};
