/* The force on an element of the cutting edge, in the tangential, radial and axial directions.
 *
 * The linear law is that of Altintas, Manufacturing Automation: a cutting coefficient times the chip's area,
 * plus an edge coefficient times the edge's length. In Kienzle's law the force grows with the chip thickness
 * to the power 1 - m. */
#ifndef MILL_ANALYZE_MODELS_FORCE_MODEL_H
#define MILL_ANALYZE_MODELS_FORCE_MODEL_H

#include "base/notes.h"

enum mill_coefficient { MILL_KTC, MILL_KRC, MILL_KAC, MILL_KTE, MILL_KRE, MILL_KAE, MILL_COEFFICIENTS };
enum mill_force_law { MILL_LAW_LINEAR, MILL_LAW_KIENZLE };
enum { MILL_EXPONENTS = 3 };

/* A fit keeps Kienzle's exponents within the range that a user may type. */
#define MILL_EXPONENT_LOWEST (-0.5)
#define MILL_EXPONENT_HIGHEST 0.95

struct mill_force_model {
    enum mill_force_law law;
    double k[MILL_COEFFICIENTS];     /* N/mm² for cutting and N/mm for the edge; NaN if unknown */
    double exponent[MILL_EXPONENTS]; /* mc, mr and ma; 0 in the linear law */
};

/* Each number is NaN if it is not known. With mc, the law is Kienzle's, and mr and ma default to mc. */
struct mill_force_model mill_force_model_make(const double k[MILL_COEFFICIENTS],
                                              const double exponent[MILL_EXPONENTS]);

/* The coefficients for the engine. It needs Ktc. Kac is NaN if neither axial coefficient is known, so that no
 * z force is made up. Other unknown ones are zero, with a warning. */
MILL_CHECKED enum mill_status mill_force_model_coefficients(const struct mill_force_model *model,
                                                            double k[MILL_COEFFICIENTS],
                                                            struct mill_notes *notes, struct mill_error *err);

#endif
