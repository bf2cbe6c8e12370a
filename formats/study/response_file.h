/* A dynamometer's saved response: the JSON result of `calibrate dynamometer`. */
#ifndef MILL_FORMATS_STUDY_RESPONSE_FILE_H
#define MILL_FORMATS_STUDY_RESPONSE_FILE_H

#include "formats/data/response.h"
#include "formats/json/result.h"

enum { MILL_RESPONSE_VERSION = 1 };

MILL_CHECKED enum mill_status mill_response_read(const char *path, struct mill_response *response,
                                                 struct mill_error *err);

/* Adds the keys of one entry of `axes`. */
void mill_response_put(json_t *entry, const struct mill_response *response, size_t axis);

#endif
