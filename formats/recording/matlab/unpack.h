/* Copies the numbers of a MATLAB file into a plain one. matio and HDF5 trust a file's counts and nesting, so
 * this is for a process of its own. */
#ifndef MILL_FORMATS_RECORDING_MATLAB_UNPACK_H
#define MILL_FORMATS_RECORDING_MATLAB_UNPACK_H

#include <stdio.h>

#include "base/error.h"
#include "formats/json/result.h"

enum { MILL_MAT_VARIABLE_MIB_MAX = 300, MILL_MAT_FILE_MIB_MAX = 2048, MILL_MAT_DEPTH_MAX = 16 };

/* Adds to `index`: signals[] of { group, name, type, offset, count, stride, may_be_time }, settings[] of {
 * group, name, value }, and notes. */
MILL_CHECKED enum mill_status mill_mat_unpack(const char *path, FILE *values, json_t *index,
                                              struct mill_error *err);

#endif
