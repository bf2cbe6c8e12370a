/* A program of straight moves, as plain RS-274 G-code in millimetres. */
#ifndef MILL_FORMATS_GCODE_H
#define MILL_FORMATS_GCODE_H

#include "base/text.h"
#include "formats/data/program.h"

/* It first rises to the safe height, wherever the tool is, and only then starts the spindle. */
void mill_gcode_add(struct mill_text *out, const struct mill_program *program);

#endif
