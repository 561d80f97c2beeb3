/* Least squares with a penalty on every coefficient, for several targets at once, in pieces. */
#ifndef IADP_PLUS_RIDGE_H
#define IADP_PLUS_RIDGE_H

#include "law.h"

enum {
    PLUS_MAX_UNKNOWNS = 96,
    PLUS_MAX_COLUMNS = PLUS_MAX_UNKNOWNS + PLUS_MAX_CURVED_STATES
};

/* The sums of products of rows that have the regressors and then the targets. */
typedef struct {
    size_t unknowns, targets;
    double products[PLUS_MAX_COLUMNS * PLUS_MAX_COLUMNS]; /* the lower triangle */
} plus_sums;

typedef struct {
    size_t row;
    bool done, failed;
    double penalty[PLUS_MAX_UNKNOWNS]; /* on each coefficient's square; set before beginning */
    double factor[PLUS_MAX_UNKNOWNS * PLUS_MAX_UNKNOWNS];
} plus_ridge;

size_t iadp_plus_sums_clear(plus_sums *sums, size_t unknowns, size_t targets);
size_t iadp_plus_sums_add(plus_sums *sums, const double *row);

/* The sum of one column's squares. */
double iadp_plus_sums_power(const plus_sums *sums, size_t column);

/* The sum of the squares that `coefficients` leave of a target. */
double iadp_plus_sums_residual(const plus_sums *sums, size_t target, const double *coefficients);

/* Begin, and advance until `done`; then, unless it `failed`, solve for any target. */
void iadp_plus_ridge_begin(plus_ridge *ridge);
size_t iadp_plus_ridge_advance(plus_ridge *ridge, const plus_sums *sums);
void iadp_plus_ridge_solve(const plus_ridge *ridge, const plus_sums *sums, size_t target,
                           double *coefficients);

#endif
