/* A study's verdict as it stands in a result. */
#ifndef MILL_RECIPES_RESULTS_VERDICT_H
#define MILL_RECIPES_RESULTS_VERDICT_H

#include "formats/json/result.h"
#include "recipes/study/verdict.h"

void mill_judgement_put(json_t *object, const struct mill_judgement *judgement);

#endif
