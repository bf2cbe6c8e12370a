/* An INI file as sections of keys with their line numbers, before any meaning is given to them. */
#ifndef MILL_FORMATS_RIG_SECTIONS_H
#define MILL_FORMATS_RIG_SECTIONS_H

#include "formats/json/result.h"

/* *sections is an array of { line, kind, name, entries: [{ line, key, value }] }. "[device amp]" has the kind
 * "device" and the name "amp"; keys above the first heading are in a section of the kind "". */
MILL_CHECKED enum mill_status mill_sections_read(const char *path, json_t **sections, struct mill_error *err);

#endif
