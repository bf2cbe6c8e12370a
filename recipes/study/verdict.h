/* What a study's comparisons add up to, in a word and in sentences. */
#ifndef MILL_RECIPES_STUDY_VERDICT_H
#define MILL_RECIPES_STUDY_VERDICT_H

#include "recipes/study/study.h"

/* Adds `result`: "fail" if any comparison is out of tolerance or the calibration is unphysical; else
 * "incomplete" if a test could not be evaluated, trusted or judged; else "pass" if a test outside the fit was
 * judged; else "unvalidated". */
void mill_verdict_put(json_t *object, const struct mill_study *study);

#endif
