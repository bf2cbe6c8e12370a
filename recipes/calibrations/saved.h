/* The calibrations that a user gives with --calibration. */
#ifndef MILL_RECIPES_CALIBRATIONS_SAVED_H
#define MILL_RECIPES_CALIBRATIONS_SAVED_H

#include "recipes/calibrations/cutting.h"
#include "recipes/calibrations/idle.h"

/* Start from { 0 }. */
struct mill_saved_calibrations {
    struct mill_cutting_calibration cutting;
    struct mill_idle_calibration idle;
};

/* Adds what the file holds: a calibration of cutting, of idle power, or as results.json both.
 * `is_simulated` speaks of this file alone, and may be NULL. */
MILL_CHECKED enum mill_status mill_saved_calibrations_add(struct mill_saved_calibrations *saved,
                                                          const char *path, bool *is_simulated,
                                                          struct mill_error *err);
void mill_saved_calibrations_free(struct mill_saved_calibrations *saved);

#endif
