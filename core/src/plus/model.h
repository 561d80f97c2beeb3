/* The local model that iadp-plus identifies, and the sizes that all its parts share.
 *
 *   dx/dt = A (x - setpoint) + B (u seen through the taps) + load
 *
 * Work that is spread over periods is counted in multiply-adds, and each piece returns its own. */
#ifndef IADP_PLUS_MODEL_H
#define IADP_PLUS_MODEL_H

#include "iadp/plant.h"

enum {
    /* Tap 0 is the input now, and tap k its mean from 2^(k-2) + 1 to 2^(k-1) rows ago. */
    PLUS_TAPS = 9,
    PLUS_HISTORY = 1 << (PLUS_TAPS - 2),
    /* Level k holds increments over 2^k rows. */
    PLUS_LEVELS = 16,
    PLUS_MAX_REGRESSORS = IADP_MAX_STATES + IADP_MAX_INPUTS,
    PLUS_MAX_WIDTH = 2 * IADP_MAX_STATES + PLUS_TAPS * IADP_MAX_INPUTS,
    PLUS_SQUARE = IADP_MAX_STATES * IADP_MAX_STATES,
    PLUS_OBLONG = IADP_MAX_STATES * IADP_MAX_INPUTS
};

/* A row is one step of the plant: x at its middle (n), dx/dt (n), then the taps (m each). */
typedef struct {
    size_t n, m;
    size_t width; /* of a row */
    double step;  /* s between rows */
} plus_shape;

typedef struct {
    double A[PLUS_SQUARE];        /* n x n */
    double B[PLUS_OBLONG];        /* n x m */
    double load[IADP_MAX_STATES]; /* n */
    double taps[PLUS_TAPS];       /* they are not negative, and sum to 1 */
} plus_model;

/* The input (m) that the plant feels in `row`. */
void iadp_plus_felt_input(const plus_shape *shape, const double *taps, const double *row,
                          double *u);

/* The mean delay of the taps, in rows. */
double iadp_plus_tap_delay(const double *taps);

/* The two neighbouring taps whose mix has that mean delay. */
void iadp_plus_taps_for_delay(double delay, double *taps);

/* Entry i of A e + B u. */
double iadp_plus_model_rate(const plus_shape *shape, const plus_model *model, size_t i,
                            const double *e, const double *u);

/* Whether any input moves any state. */
bool iadp_plus_model_responds(const plus_shape *shape, const plus_model *model);

#endif
