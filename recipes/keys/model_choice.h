/* Whose force model predicts a cut: the user's own, or a calibration's. Every command asks here.
 *
 * A model is taken whole. Coefficients and exponents are fitted together, so a mix of two models is wrong. */
#ifndef MILL_RECIPES_KEYS_MODEL_CHOICE_H
#define MILL_RECIPES_KEYS_MODEL_CHOICE_H

#include "analyze/models/calibration.h"

enum mill_model_source { MILL_MODEL_OWN, MILL_MODEL_CALIBRATED };
enum mill_calibration_origin { MILL_CALIBRATION_SAVED, MILL_CALIBRATION_FITTED };

/* For a cut that has a calibration at hand. Its own model wins if it gives ktc and has no role. */
enum mill_model_source mill_model_choose(const struct mill_conditions *conditions);

/* Tells the user of the model, or the part of one, that was given and is not used. */
void mill_model_choice_note(const struct mill_conditions *conditions, enum mill_calibration_origin origin,
                            struct mill_notes *notes);

/* The calibration's model, or the conditions' own if that is NULL. */
struct mill_force_model mill_force_model_of(const struct mill_conditions *conditions,
                                            const struct mill_calibration *calibration);

/* Gives the conditions the calibration's runout, unless they have a length of their own. */
void mill_conditions_take_runout(struct mill_conditions *conditions, struct mill_runout runout);

#endif
