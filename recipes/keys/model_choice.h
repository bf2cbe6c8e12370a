/* Whose force model predicts a cut: the user's own, or a calibration's. Every command asks here.
 *
 * A model is taken whole. Coefficients and exponents are fitted together, so a mix of two models is wrong. */
#ifndef MILL_RECIPES_KEYS_MODEL_CHOICE_H
#define MILL_RECIPES_KEYS_MODEL_CHOICE_H

#include "analyze/models/calibration.h"
#include "formats/study/conditions.h"

enum mill_model_source { MILL_MODEL_OWN, MILL_MODEL_CALIBRATED };
enum mill_calibration_origin { MILL_CALIBRATION_SAVED, MILL_CALIBRATION_FITTED };

/* For a cut that has a calibration at hand. Its own model wins if it gives ktc and has no role. */
enum mill_model_source mill_model_choose(const struct mill_conditions *conditions);

/* Tells the user of the model, or the part of one, that was given and is not used. */
void mill_model_choice_note(const struct mill_conditions *conditions, enum mill_calibration_origin origin,
                            struct mill_notes *notes);

/* What predicts one cut. */
struct mill_chosen_model {
    struct mill_force_model force;
    struct mill_runout runout; /* Its length is NaN if it is still to be fitted. */
};

/* What the conditions themselves give, in whole or in part. */
struct mill_chosen_model mill_own_model(const struct mill_conditions *conditions);

/* The calibration's force model and runout. A length of runout in the conditions wins. */
struct mill_chosen_model mill_calibrated_model(const struct mill_conditions *conditions,
                                               const struct mill_calibration *calibration);

/* As mill_force_model_coefficients. It also refuses a runout that is still to be fitted. */
MILL_CHECKED enum mill_status mill_chosen_coefficients(const struct mill_chosen_model *chosen,
                                                       enum mill_operation operation,
                                                       double k[MILL_COEFFICIENTS], struct mill_notes *notes,
                                                       struct mill_error *err);

/* Whether the key dynamometer asks for its modes to be fitted. */
bool mill_fits_dynamometer(const struct mill_conditions *conditions);

#endif
