#include "recipes/study/test.h"

#include <string.h>

void mill_test_start(struct mill_test *test, struct mill_test_inputs inputs)
{
    test->inputs = inputs;
    mill_test_reduction_start(&inputs, &test->reduction);
    memset(test->superseded, 0, sizeof test->superseded);
    test->use = (struct mill_test_use){ 0 };
    mill_test_comparison_start(&test->comparison);
}

void mill_test_free(struct mill_test *test)
{
    mill_test_reduction_free(&test->reduction);
    mill_test_comparison_free(&test->comparison);
}

const char *mill_test_id(const struct mill_test *test)
{
    return mill_text_of(&test->reduction.conditions, MILL_KEY_ID);
}

const char *mill_test_error(const struct mill_test *test)
{
    if (test->reduction.failure.exists)
        return test->reduction.failure.error.message;
    return test->comparison.failure.exists ? test->comparison.failure.error.message : NULL;
}

void mill_test_gather_notes(const struct mill_test *test, struct mill_notes *notes)
{
    mill_notes_add_all(notes, "", &test->reduction.notes);
    if (test->use.is_left_out)
        mill_note(notes, MILL_NOTE_LEFT_OUT_OF_FIT, "it is not trusted, so it is left out of the fit");
    mill_notes_add_all(notes, "", &test->comparison.notes);
}

bool mill_test_is_measured(const struct mill_test *test)
{
    return mill_reduction_is_measured(&test->inputs, &test->reduction);
}

bool mill_test_is_trusted(const struct mill_test *test)
{
    return mill_notes_are_trusted(&test->reduction.notes) && mill_notes_are_trusted(&test->comparison.notes);
}

bool mill_test_is_sound(const struct mill_test *test)
{
    return mill_test_is_trusted(test) && !mill_reduction_chatters(&test->reduction);
}

enum mill_outcome mill_test_outcome(const struct mill_test *test)
{
    if (mill_test_error(test))
        return MILL_OUTCOME_ERROR;
    enum mill_outcome outcome = mill_comparisons_outcome(&test->comparison.comparisons);
    for (size_t i = 0; i < test->comparison.place_count; i++) {
        enum mill_outcome of_place = mill_comparisons_outcome(&test->comparison.places[i].comparisons);
        if (of_place > outcome)
            outcome = of_place;
    }
    if (outcome == MILL_OUTCOME_PASS && !mill_test_is_sound(test))
        return MILL_OUTCOME_UNJUDGED;
    return outcome;
}
