#include "formats/gcode.h"

#include <math.h>

#include "base/version.h"

/* Every number has its point, since some controls read one without it as micrometres. */
static void add_word(struct mill_text *out, char letter, double value_mm, double *last_mm)
{
    double rounded_mm = round(value_mm / MILL_GCODE_RESOLUTION_MM) * MILL_GCODE_RESOLUTION_MM + 0.0;
    if (rounded_mm != *last_mm)
        mill_text_printf(out, " %c%.4f", letter, rounded_mm);
    *last_mm = rounded_mm;
}

void mill_gcode_add(struct mill_text *out, const struct mill_program *program)
{
    mill_text_printf(out, "%%\n(%s for a tool of %g mm, by millscope " MILL_VERSION ")\n", program->title,
                     program->diameter_mm);
    mill_text_printf(out, "(X0 is the open side of the stock, Y0 %s, Z0 the top)\n", program->y_origin);
    if (program->lead_deg != 0 || program->tilt_deg != 0)
        mill_text_printf(out,
                         "(positions are those of the tool tip; first lean the tool by a lead of %g and a "
                         "tilt of %g degrees)\n",
                         program->lead_deg, program->tilt_deg);
    mill_text_printf(out, "(the tool reaches from X%.3f to X%.3f)\n", program->from_x_mm, program->to_x_mm);
    if (isfinite(program->tolerance_mm))
        mill_text_printf(out, "(chord tolerance %g mm)\n", program->tolerance_mm);
    mill_text_add(
        out,
        "(load the tool, and set its length and the work offset, before you start)\nG21 G17 G90 G94 G40\nG0");
    struct mill_move last = { MILL_RAPID, NAN, NAN, NAN };
    add_word(out, 'Z', program->safe_z_mm, &last.z_mm);
    mill_text_printf(out, "\nS%.0f M3\nF%.3f\n", program->rpm, program->feed_mm_min);
    for (size_t i = 0; i < program->count; i++) {
        const struct mill_move *move = &program->moves[i];
        mill_text_add(out, move->kind == MILL_RAPID ? "G0" : "G1");
        add_word(out, 'X', move->x_mm, &last.x_mm);
        add_word(out, 'Y', move->y_mm, &last.y_mm);
        add_word(out, 'Z', move->z_mm, &last.z_mm);
        mill_text_add(out, "\n");
    }
    mill_text_add(out, "M5\nM30\n%\n");
}
