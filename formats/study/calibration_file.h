/* A saved calibration: the JSON result of `calibrate cutting`, or a report's results.json. */
#ifndef MILL_FORMATS_STUDY_CALIBRATION_FILE_H
#define MILL_FORMATS_STUDY_CALIBRATION_FILE_H

#include "formats/study/conditions.h"

enum { MILL_CALIBRATION_VERSION = 1, MILL_IDLE_VERSION = 1, MILL_RESULTS_VERSION = 1 };

/* Parses the file that 'millscope calibrate KIND -o' saved, and checks nothing more. */
MILL_CHECKED enum mill_status mill_calibration_load(const char *path, const char *kind, json_t **root,
                                                    struct mill_error *err);

/* Either may be NULL. Release both with json_decref. */
struct mill_calibrations {
    json_t *cutting, *idle;
};

/* Adds what the file holds: a calibration of cutting, of idle power, or as results.json both.
 * `is_simulated` speaks of this file alone, and may be NULL. */
MILL_CHECKED enum mill_status mill_calibration_read(const char *path, struct mill_calibrations *calibrations,
                                                    bool *is_simulated, struct mill_error *err);

/* Gives an idle calibration its `idle`: the polynomial as a sheet's cell would hold it. */
void mill_idle_spell(json_t *idle);

/* Gives the conditions the polynomial and the efficiency, unless they have their own. `idle` may be NULL. */
void mill_idle_apply(const json_t *idle, struct mill_conditions *conditions);

/* Lends the entry of `materials` that the conditions' material asks for. */
MILL_CHECKED enum mill_status mill_calibration_find(const json_t *calibration,
                                                    const struct mill_conditions *conditions,
                                                    const json_t **material, struct mill_error *err);

/* Replaces the conditions' force model, whole, and gives them the fitted runout unless they have a number. */
void mill_calibration_apply(const json_t *material, struct mill_conditions *conditions);
void mill_calibration_apply_runout(const json_t *material, struct mill_conditions *conditions);

#endif
