/* What a dynamometer does to the force: a mode that a prediction is passed through, and the inverse of a
 * measured response. */
#ifndef MILL_ANALYZE_MODELS_RESPONSE_H
#define MILL_ANALYZE_MODELS_RESPONSE_H

#include "analyze/models/cut.h"
#include "analyze/signal/revolution.h"
#include "formats/data/response.h"

double complex mill_mode_gain(struct mill_mode mode, double frequency_hz);
bool mill_cut_rings(const struct mill_cut *cut);
void mill_revolution_ring(struct mill_revolution *revolution, const struct mill_cut *cut);

/* Wiener's inverse filter (Press and others, Numerical Recipes, on optimal filtering), with a floor. It fades
 * to 0 where the taps were incoherent or the dynamometer is deaf, and never gains more than about 5. */
double complex mill_response_inverse(const struct mill_axis_response *response, double frequency_hz);

/* The frequency at which the inverse first fades to a half. */
double mill_response_reach_hz(const struct mill_axis_response *response);

#endif
