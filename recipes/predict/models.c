#include "recipes/predict/models.h"

struct mill_case mill_case_of(const struct mill_conditions *conditions)
{
    return (struct mill_case){ .conditions = *conditions, .chosen = mill_own_model(conditions) };
}
