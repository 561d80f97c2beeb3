/* The cost-to-go H of x' = A x + B u over a horizon that doubles at every step, with G = B R^-1 B'.
 * With G = 0 it is a closed loop's cost, and A is then the loop's transition over the horizon.
 *
 * Stopped early, it still gives a usable answer for a half-known model in which some mode seems out
 * of the inputs' reach, where a solver of the algebraic Riccati equation has none. */
#ifndef IADP_PLUS_DOUBLING_H
#define IADP_PLUS_DOUBLING_H

#include "model.h"

enum {
    PLUS_MAX_LOOP = PLUS_MAX_REGRESSORS * PLUS_MAX_REGRESSORS
};

typedef struct {
    size_t n;
    bool controlled;
    int steps, limit;
    bool done, diverged;
    double A[PLUS_MAX_LOOP], G[PLUS_SQUARE], H[PLUS_MAX_LOOP];
} plus_doubling;

/* Fill A and H, and G if `controlled`; then begin, and step until `done`. */
void iadp_plus_doubling_begin(plus_doubling *doubling, size_t n, bool controlled, int limit);
size_t iadp_plus_doubling_step(plus_doubling *doubling);

#endif
