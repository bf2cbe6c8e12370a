/* Heights on an even grid, from a stylus or an optical instrument. A point that is missing is NaN. */
#ifndef MILL_FORMATS_PROFILE_PROFILE_H
#define MILL_FORMATS_PROFILE_PROFILE_H

#include "base/files.h"
#include "base/series.h"
#include "formats/study/conditions.h"

enum { MILL_PROFILE_POINTS_MAX = 10000000 };

struct mill_profile {
    char path[MILL_PATH_MAX];
    const char *format;
    struct mill_series z_um; /* row after row; empty if the file holds only results */
    size_t rows;
    double first_x_um, spacing_um, row_spacing_um;
    bool simulated;

    /* What the instrument has done to it. Cut-offs are NaN if unknown. */
    bool is_primary, is_roughness;
    double lambda_c_mm, lambda_s_um;
    json_t *printed; /* its own results, by their ISO names, in µm */
};

/* Whether the file is plainly a profile. Two unnamed columns are not: they could be a recording. */
bool mill_is_profile(const char *path);

/* Recognises the format by content. `settings` give what the file does not: units, spacing and columns.
 * Always call mill_profile_free afterwards. */
MILL_CHECKED enum mill_status mill_profile_read(const char *path, const struct mill_conditions *settings,
                                                struct mill_profile *profile, struct mill_notes *notes,
                                                struct mill_error *err);

/* Keeps one trace: the row or column, and the stretch of it, that `settings` choose. */
MILL_CHECKED enum mill_status mill_profile_choose(struct mill_profile *profile,
                                                  const struct mill_conditions *settings,
                                                  struct mill_notes *notes, struct mill_error *err);

/* As CSV that reads back the same. It replaces a file only with `overwrite`. */
MILL_CHECKED enum mill_status mill_profile_write(const struct mill_profile *profile, const char *path,
                                                 bool overwrite, struct mill_error *err);

void mill_profile_free(struct mill_profile *profile);

#endif
