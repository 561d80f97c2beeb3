/* Polynomials in the state: choosing their monomials, and evaluating them quickly. */
#ifndef IADP_BASIS_H
#define IADP_BASIS_H

#include "iadp/param.h"

enum {
    IADP_MAX_DEGREE = 12
};

/* Appends every monomial of this degree in n states, in the order x1^2, x1*x2, ..., x2^2, ...
 * Returns false, having added nothing, if they would not all fit. */
bool iadp_basis_add_degree(iadp_basis *basis, size_t n, unsigned degree);

/* Makes `basis` all the quadratic terms. */
void iadp_basis_quadratic(iadp_basis *basis, size_t n);

/* Refuses an empty basis, a constant or repeated term, and too high a degree. */
bool iadp_basis_check(const iadp_basis *basis, size_t n, iadp_error *error);

/* A checked basis in the form that is evaluated: each term as a list of factors, so that
 * x1^2*x3 is {0, 0, 2}. Lower `count` to use only the first terms. */
typedef struct {
    size_t n, count;
    uint8_t degree[IADP_MAX_TERMS];
    uint8_t factors[IADP_MAX_TERMS][IADP_MAX_DEGREE];
} iadp_monomials;

void iadp_monomials_init(iadp_monomials *terms, const iadp_basis *basis, size_t n);

/* Phi(x), one number a term. */
void iadp_monomials_values(const iadp_monomials *terms, const double *x, double *values);

/* grad Phi(x) dx, one number a term: how fast each changes while the state moves at dx. */
void iadp_monomials_rates(const iadp_monomials *terms, const double *x, const double *dx,
                          double *rates);

/* grad Phi(x)' weights (n): the gradient of the weighted sum. */
void iadp_monomials_gradient(const iadp_monomials *terms, const double *weights, const double *x,
                             double *gradient);

#endif
