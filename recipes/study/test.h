/* One test of a study, from its row of the sheet to its outcome. Each step is made by one function, and reads
 * only the steps before it:
 *
 *   1. inputs      mill_test_inputs_make   test_inputs.h
 *   2. reduction   mill_test_reduce        reduction.h
 *   3. use         the study's fits        force_fits.h and power_fits.h
 *   4. comparison  mill_test_compare       comparison.h
 *
 * study.h takes every test through these steps, and verdict.h adds their outcomes up. */
#ifndef MILL_RECIPES_STUDY_TEST_H
#define MILL_RECIPES_STUDY_TEST_H

#include "recipes/study/comparison.h"

struct mill_test {
    struct mill_test_inputs inputs;
    struct mill_test_reduction reduction;
    struct mill_cache_mark
        superseded[MILL_SIGNALS]; /* of an earlier reduction, from which a choice was made */
    struct mill_test_use use;
    struct mill_test_comparison comparison;
};

/* A test that has only its inputs. */
void mill_test_start(struct mill_test *test, struct mill_test_inputs inputs);
void mill_test_free(struct mill_test *test);

const char *mill_test_id(const struct mill_test *test);

/* Why it could not be evaluated, or NULL if it could. */
const char *mill_test_error(const struct mill_test *test);

/* Adds the notes of all its steps, in their order. */
void mill_test_gather_notes(const struct mill_test *test, struct mill_notes *notes);

bool mill_test_is_measured(const struct mill_test *test); /* whether anything is recorded or typed */
bool mill_test_is_trusted(const struct mill_test *test);  /* else it feeds no fit, and cannot pass */
bool mill_test_is_sound(const struct mill_test *test);    /* trusted, and with no chatter */

/* The most serious outcome of its comparisons. A test whose force is not sound cannot pass. */
enum mill_outcome mill_test_outcome(const struct mill_test *test);

#endif
