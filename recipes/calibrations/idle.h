/* A calibration of idle power and efficiency, fitted or saved, and the power model that a cut takes from it.
 */
#ifndef MILL_RECIPES_CALIBRATIONS_IDLE_H
#define MILL_RECIPES_CALIBRATIONS_IDLE_H

#include "calibrate/idle.h"
#include "formats/study/conditions.h"

/* Start from { 0 }, which holds neither part. */
struct mill_idle_calibration {
    struct mill_power_model model;
    bool has_efficiency, is_simulated;
    bool exists;
    struct mill_idle_points points; /* that the polynomial was fitted to; it owns the array */
    bool is_fitted;                 /* in this run */
    struct mill_idle_fit fit;
    size_t efficiency_tests; /* that the efficiency was fitted to in this run */
    json_t *saved;           /* The file that it was read from, which a report repeats whole; may be NULL. */
};

/* Keeps a reference to `saved`. */
MILL_CHECKED enum mill_status mill_idle_calibration_decode(struct mill_idle_calibration *calibration,
                                                           json_t *saved, struct mill_error *err);

/* Takes over the array of `points`, even on failure. */
MILL_CHECKED enum mill_status mill_idle_calibration_fit(struct mill_idle_calibration *calibration,
                                                        struct mill_idle_points points, double degree,
                                                        bool is_simulated, struct mill_notes *notes,
                                                        struct mill_error *err);

/* `is_simulated` counts only if the calibration is still empty. */
void mill_idle_calibration_set_efficiency(struct mill_idle_calibration *calibration,
                                          struct mill_efficiency efficiency, size_t tests, bool is_simulated);

void mill_idle_calibration_free(struct mill_idle_calibration *calibration);

/* The conditions' own polynomial and efficiency each win over the calibration's, which may be NULL. */
MILL_CHECKED enum mill_status mill_power_model_of(const struct mill_conditions *conditions,
                                                  const struct mill_idle_calibration *calibration,
                                                  struct mill_power_model *model, struct mill_error *err);

/* By the conditions' own polynomial, at their programmed speed. NaN if they have none. */
MILL_CHECKED enum mill_status mill_given_idle_power(const struct mill_conditions *conditions, double *idle_w,
                                                    struct mill_error *err);

#endif
