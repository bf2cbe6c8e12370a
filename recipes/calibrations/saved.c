#include "recipes/calibrations/saved.h"

#include "formats/study/calibration_file.h"

static enum mill_status take_parts(struct mill_saved_calibrations *saved, struct mill_calibration_file file,
                                   struct mill_error *err)
{
    if (file.cutting && saved->cutting.count > 0)
        return MILL_FAIL(err, MILL_EDATA, "it is a second calibration of cutting; give one");
    if (file.cutting)
        MILL_TRY(mill_cutting_calibration_decode(&saved->cutting, file.cutting, err));
    return file.idle ? mill_idle_calibration_decode(&saved->idle, file.idle, err) : MILL_OK;
}

enum mill_status mill_saved_calibrations_add(struct mill_saved_calibrations *saved, const char *path,
                                             bool *is_simulated, struct mill_error *err)
{
    struct mill_calibration_file file;
    MILL_TRY(mill_calibration_read(path, &file, err));
    if (is_simulated)
        *is_simulated = json_is_true(mill_get(file.cutting, "simulated")) ||
                        json_is_true(mill_get(file.idle, "simulated"));
    enum mill_status status = take_parts(saved, file, err);
    if (status != MILL_OK)
        mill_error_prefix(err, "%s", path);
    json_decref(file.cutting);
    json_decref(file.idle);
    return status;
}

void mill_saved_calibrations_free(struct mill_saved_calibrations *saved)
{
    mill_cutting_calibration_free(&saved->cutting);
    mill_idle_calibration_free(&saved->idle);
}
