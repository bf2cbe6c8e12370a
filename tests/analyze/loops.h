/* A trochoidal path from its defining formula, sampled densely, with no code of the program. */
#ifndef MILL_TESTS_ANALYZE_LOOPS_H
#define MILL_TESTS_ANALYZE_LOOPS_H

#include <stddef.h>

struct loop {
    double diameter_mm, slot_mm, step_mm, aspect, linear_mm;
    int is_up, is_circular;
};

struct spot {
    double x_mm, y_mm;
};

/* `cycles` counts from the rear of a loop, and does not run evenly with the length. */
struct spot loop_at(const struct loop *loop, double cycles);
struct loop random_loop(int trial);
const char *loop_flags(const struct loop *loop);

#endif
