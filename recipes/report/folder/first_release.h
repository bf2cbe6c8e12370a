/* The first release wrote no manifest, so its reports are recognised by what they hold. */
#ifndef MILL_RECIPES_REPORT_FOLDER_FIRST_RELEASE_H
#define MILL_RECIPES_REPORT_FOLDER_FIRST_RELEASE_H

#include "formats/json/result.h"

/* The manifest that the folder lacks. A figure's file that was edited is listed with an empty checksum. */
json_t *mill_first_release_files(const char *folder);

#endif
