/* A saved calibration: the JSON result of `calibrate cutting`, or a report's results.json. */
#ifndef MILL_FORMATS_STUDY_CALIBRATION_FILE_H
#define MILL_FORMATS_STUDY_CALIBRATION_FILE_H

#include "formats/study/conditions.h"

enum { MILL_CALIBRATION_VERSION = 1, MILL_RESULTS_VERSION = 1 };

/* Parses the file that 'millscope calibrate KIND -o' saved, and checks nothing more. */
MILL_CHECKED enum mill_status mill_calibration_load(const char *path, const char *kind, json_t **root,
                                                    struct mill_error *err);

/* The caller releases *out with json_decref. */
MILL_CHECKED enum mill_status mill_calibration_read(const char *path, json_t **out, struct mill_error *err);

/* Replaces only an earlier JSON file, so that a slip of the hand cannot destroy a sheet or a recording. */
MILL_CHECKED enum mill_status mill_calibration_write(const char *path, const json_t *calibration,
                                                     struct mill_error *err);

/* Lends the entry of `materials` that the conditions' material asks for. */
MILL_CHECKED enum mill_status mill_calibration_find(const json_t *calibration,
                                                    const struct mill_conditions *conditions,
                                                    const json_t **material, struct mill_error *err);

/* Gives the conditions the coefficients that they lack, and the fitted runout unless they have a number. */
void mill_calibration_apply(const json_t *material, struct mill_conditions *conditions);

#endif
