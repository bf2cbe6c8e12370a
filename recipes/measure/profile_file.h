/* One profile file, from its path to its parameters. */
#ifndef MILL_RECIPES_MEASURE_PROFILE_FILE_H
#define MILL_RECIPES_MEASURE_PROFILE_FILE_H

#include "analyze/surface/texture.h"

/* Adds the file's facts and `parameters` to `out`. A file of results alone gives the instrument's, and a
 * texture of no points. Always call mill_texture_free afterwards. */
MILL_CHECKED enum mill_status mill_profile_file_measure(const char *path,
                                                        const struct mill_conditions *settings,
                                                        double expected_pitch_um,
                                                        struct mill_texture *texture, json_t *out,
                                                        struct mill_notes *notes, struct mill_error *err);

/* Judges Ra and Rz of `traces`, an array of such objects, against their limits. Adds nothing without a limit.
 * False if one fails. */
bool mill_limits_judge(json_t *traces, const struct mill_conditions *settings, json_t *out,
                       struct mill_notes *notes);

#endif
