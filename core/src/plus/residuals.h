/* The variance of one equation's residual in each cell, from which the fit takes its weights. */
#ifndef IADP_PLUS_RESIDUALS_H
#define IADP_PLUS_RESIDUALS_H

#include "summary.h"

/* A variance of 0 is not yet known. */
typedef struct {
    double quantum; /* the resolution of the state's sensor, or 0 */
    double variance[PLUS_CELLS];
    /* A smooth residual, as from nonlinearity, is one error seen many times over at the fine
     * levels. These variances are raised so that it counts only once. */
    double coherent[PLUS_CELLS];
} plus_residuals;

/* Follows the evidence into a new epoch. */
void iadp_plus_residuals_age(plus_residuals *residuals);

/* Takes the cells in order. The coefficients `theta` used up `leverage` of this one's increments.
 */
void iadp_plus_residuals_measure(plus_residuals *residuals, const plus_shape *shape, size_t cell,
                                 const plus_summary *sums, const double *theta, double leverage);

/* After the last cell. */
void iadp_plus_residuals_finish(plus_residuals *residuals);

/* The variance in a smooth mean over this many rows; 0 if it is not known. */
double iadp_plus_residuals_of_mean(const plus_residuals *residuals, double rows);

/* From 0 to 1: the square of the share of the full probe that would still help this equation. */
double iadp_plus_residuals_noisiness(const plus_residuals *residuals, const plus_shape *shape,
                                     const plus_summaries *summaries, size_t equation);

#endif
