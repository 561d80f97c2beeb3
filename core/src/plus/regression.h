/* Least squares from normal equations whose weights are inverse variances. Nothing here depends on
 * the units of the regressors. */
#ifndef IADP_PLUS_REGRESSION_H
#define IADP_PLUS_REGRESSION_H

#include "model.h"

#include <stdint.h>

typedef struct {
    size_t size;
    double information[PLUS_MAX_REGRESSORS * PLUS_MAX_REGRESSORS]; /* size x size */
    double moment[PLUS_MAX_REGRESSORS];

    /* Results. A regressor that never moved gets zeros in both. */
    double solution[PLUS_MAX_REGRESSORS];
    double covariance[PLUS_MAX_REGRESSORS * PLUS_MAX_REGRESSORS];
} plus_regression;

void iadp_plus_regression_clear(plus_regression *regression, size_t size);

/* False if the equations are not finite. */
bool iadp_plus_regression_solve(plus_regression *regression);

/* After solving: adds one observation, and keeps the results roughly up to date. */
void iadp_plus_regression_observe(plus_regression *regression, const double *z, double target,
                                  double variance);

/* After solving: shrinks the weak coefficients, then one at a time sets to zero those within
 * their `deviations` (size) standard deviations of it, and solves for the rest. It changes the
 * information. */
void iadp_plus_regression_simplify(plus_regression *regression, const double *deviations);

/* After solving: a random error (size) that has the solution's covariance. */
void iadp_plus_regression_draw(const plus_regression *regression, uint64_t *random, double *error);

/* How far the worst regressor is from being a combination of the others: from 0, if it is one,
 * to 1. Counts in `rank` those that are clearly not. */
double iadp_plus_regression_independence(const plus_regression *regression, size_t *rank);

#endif
