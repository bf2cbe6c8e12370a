/* A calibration of cutting, fitted or saved, with an entry for each material. */
#ifndef MILL_RECIPES_CALIBRATIONS_CUTTING_H
#define MILL_RECIPES_CALIBRATIONS_CUTTING_H

#include "analyze/models/calibration.h"
#include "formats/json/result.h"

struct mill_material_entry {
    struct mill_calibration calibration;
    bool has_failed;
    struct mill_error error;
    json_t *result; /* the same for users to read and save, with the evidence for it */
};

/* Start from { 0 }, which has no material. */
struct mill_cutting_calibration {
    struct mill_material_entry *entry;
    size_t count;
    bool is_simulated;
    json_t *result; /* holds those of the entries; NULL with no material */
};

/* Appends an entry of which only the name is known. It may move the earlier ones. */
MILL_CHECKED enum mill_status mill_cutting_calibration_add(struct mill_cutting_calibration *cutting,
                                                           const char *material,
                                                           struct mill_material_entry **entry,
                                                           struct mill_error *err);

/* Makes `result`, after the last material is fitted. */
void mill_cutting_calibration_finish(struct mill_cutting_calibration *cutting, bool is_simulated);

/* Keeps a reference to `saved`. */
MILL_CHECKED enum mill_status mill_cutting_calibration_decode(struct mill_cutting_calibration *cutting,
                                                              json_t *saved, struct mill_error *err);

/* Lends the entry of that material, which may be "". Fails if it could not be fitted. */
MILL_CHECKED enum mill_status mill_cutting_calibration_find(const struct mill_cutting_calibration *cutting,
                                                            const char *material,
                                                            const struct mill_material_entry **entry,
                                                            struct mill_error *err);

void mill_cutting_calibration_free(struct mill_cutting_calibration *cutting);

#endif
