#include "formats/data/program.h"

#include <stdlib.h>

void mill_program_add(struct mill_program *program, enum mill_move_kind kind, double x_mm, double y_mm,
                      double z_mm)
{
    if (program->count == program->capacity && !program->is_full) {
        size_t capacity = 2 * program->capacity + 1024;
        struct mill_move *moves = realloc(program->moves, capacity * sizeof *moves);
        program->is_full = !moves;
        if (moves) {
            program->moves = moves;
            program->capacity = capacity;
        }
    }
    program->is_full |= program->count == MILL_MOVES_MAX;
    if (!program->is_full)
        program->moves[program->count++] = (struct mill_move){ kind, x_mm, y_mm, z_mm };
}

void mill_program_free(struct mill_program *program)
{
    free(program->moves);
    *program = (struct mill_program){ 0 };
}
