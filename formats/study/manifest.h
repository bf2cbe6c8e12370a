/* The list that a report keeps of the files that it wrote, so that the next report can tell them from the
 * user's. It is an object that maps each path within the report's folder to its SHA-256. */
#ifndef MILL_FORMATS_STUDY_MANIFEST_H
#define MILL_FORMATS_STUDY_MANIFEST_H

#include "formats/json/result.h"

enum { MILL_MANIFEST_VERSION = 1 };

/* *files is NULL if the folder has no manifest that can be read. One from a newer release is a failure. */
MILL_CHECKED enum mill_status mill_manifest_read(const char *folder, json_t **files, struct mill_error *err);
MILL_CHECKED enum mill_status mill_manifest_write(const char *folder, json_t *files, struct mill_error *err);

#endif
