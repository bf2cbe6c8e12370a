/* What a study's comparisons add up to, in a word and in sentences. */
#ifndef MILL_RECIPES_STUDY_VERDICT_H
#define MILL_RECIPES_STUDY_VERDICT_H

#include "recipes/study/study.h"

/* The first that applies. */
enum mill_verdict {
    MILL_VERDICT_FAIL,       /* a comparison is out of tolerance, or the calibration is unphysical */
    MILL_VERDICT_INCOMPLETE, /* a test could not be evaluated, trusted or judged */
    MILL_VERDICT_PASS,       /* a test outside the fit was judged */
    MILL_VERDICT_UNVALIDATED,
};

enum mill_verdict mill_verdict_of(const struct mill_study *study);

/* Adds the verdict, with its headline and the findings behind it. */
void mill_verdict_put(json_t *object, const struct mill_study *study);

#endif
