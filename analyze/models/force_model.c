#include "analyze/models/force_model.h"

#include <math.h>
#include <string.h>

#include "analyze/models/parameters.h"

struct mill_force_model mill_force_model_make(const double k[MILL_COEFFICIENTS],
                                              const double exponent[MILL_EXPONENTS])
{
    struct mill_force_model model = { .law = isnan(exponent[0]) ? MILL_LAW_LINEAR : MILL_LAW_KIENZLE };
    memcpy(model.k, k, sizeof model.k);
    double usual = model.law == MILL_LAW_KIENZLE ? exponent[0] : 0;
    for (size_t i = 0; i < MILL_EXPONENTS; i++)
        model.exponent[i] = isnan(exponent[i]) ? usual : exponent[i];
    return model;
}

enum mill_status mill_force_model_coefficients(const struct mill_force_model *model,
                                               double k[MILL_COEFFICIENTS], struct mill_notes *notes,
                                               struct mill_error *err)
{
    if (isnan(model->k[MILL_KTC]))
        return MILL_FAIL(
            err, MILL_EDATA,
            "there are no cutting coefficients; give ktc, krc, kac, kte, kre and kae, or --calibration FILE");
    bool has_axial = !isnan(model->k[MILL_KAC]) || !isnan(model->k[MILL_KAE]);
    for (enum mill_coefficient i = 0; i < MILL_COEFFICIENTS; i++) {
        bool is_in_law = i < MILL_KTE || model->law == MILL_LAW_LINEAR;
        bool is_axial = i == MILL_KAC || i == MILL_KAE;
        k[i] = isnan(model->k[i]) ? 0 : model->k[i];
        if (isnan(model->k[i]) && is_in_law && (has_axial || !is_axial))
            mill_note(notes, MILL_NOTE_COEFFICIENT_ASSUMED, "%s is not given and is taken as 0",
                      mill_parameter_names[i]);
    }
    if (!has_axial)
        k[MILL_KAC] = NAN;
    return MILL_OK;
}
