/* Power at the meter is the idle power at the spindle's speed, plus the cutting power over the efficiency. */
#ifndef MILL_ANALYZE_MODELS_IDLE_MODEL_H
#define MILL_ANALYZE_MODELS_IDLE_MODEL_H

#include "base/notes.h"

enum { MILL_IDLE_TERMS_MAX = 16 };

/* A polynomial in rpm. With no terms, the idle power is unknown. */
struct mill_idle_model {
    size_t terms;
    double coefficient[MILL_IDLE_TERMS_MAX]; /* from the constant up, in W/rpm^k */
    double lowest_rpm, highest_rpm;          /* at which it was measured; NaN if unknown */
    /* The coefficients' covariance, scaled to give the square of a 95 % interval's half; 0 if unknown. */
    double scaled_covariance[MILL_IDLE_TERMS_MAX][MILL_IDLE_TERMS_MAX];
};

/* A fitted efficiency is used only within the range that a user may type. */
#define MILL_EFFICIENCY_LOWEST 0.05
#define MILL_EFFICIENCY_HIGHEST 1.5

/* Cutting power over the power that it adds at the meter, with its 95 % interval. Each is NaN if unknown. */
struct mill_efficiency {
    double value, low, high;
};

struct mill_power_model {
    struct mill_idle_model idle;
    struct mill_efficiency efficiency;
};

/* `text` holds the coefficients as a user types them, or is empty. */
MILL_CHECKED enum mill_status mill_idle_model_parse(const char *text, struct mill_idle_model *model,
                                                    struct mill_error *err);

/* The polynomial's value, with no check. */
double mill_idle_polynomial_w(const struct mill_idle_model *model, double rpm);

/* NaN if the model has no terms. Refuses a power that cannot be, and warns outside the range of speeds. */
MILL_CHECKED enum mill_status mill_idle_power(const struct mill_idle_model *model, double rpm, double *idle_w,
                                              struct mill_notes *notes, struct mill_error *err);

#endif
