/* The continuous algebraic Riccati equation A'P + PA - P B R^-1 B' P + Q = 0, for a diagonal R.
 *
 * It is solved by the matrix sign function of the balanced Hamiltonian, which needs no stabilising
 * first guess and does not mind the units. A solution is given only once it is known to fit the
 * equation and to stabilise A - BK. */
#ifndef IADP_RICCATI_H
#define IADP_RICCATI_H

#include "iadp/plant.h"

enum {
    /* There is room for a state that is extended by its inputs. */
    IADP_MAX_ORDER = IADP_MAX_STATES + IADP_MAX_INPUTS
};

typedef struct {
    size_t n, m;
    double P[IADP_MAX_ORDER * IADP_MAX_ORDER];  /* n x n, once solved */
    double K[IADP_MAX_INPUTS * IADP_MAX_ORDER]; /* m x n, R^-1 B'P, once solved */

    int stage, iterations;
    double scale[IADP_MAX_ORDER]; /* x = scale * the balanced state, in which A, G and Q are */
    double A[IADP_MAX_ORDER * IADP_MAX_ORDER];
    double G[IADP_MAX_ORDER * IADP_MAX_ORDER]; /* B R^-1 B' */
    double Q[IADP_MAX_ORDER * IADP_MAX_ORDER];
    double RB[IADP_MAX_INPUTS * IADP_MAX_ORDER]; /* R^-1 B' */
    double Z[4 * IADP_MAX_ORDER * IADP_MAX_ORDER];
    double work[2][4 * IADP_MAX_ORDER * IADP_MAX_ORDER];
} iadp_riccati;

/* False if an unstable mode is beyond the inputs' reach, or Q leaves out an undamped one. */
bool iadp_riccati_solve(iadp_riccati *solver, size_t n, size_t m, const double *A, const double *B,
                        const double *Q, const double *R);

#endif
