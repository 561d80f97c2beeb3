#include "basis.h"

#include "iadp/controller.h"

#include <stdio.h>
#include <string.h>

/* Steps a list of factors that never decreases to the next such list. False after the last. */
static bool next_factors(size_t *factors, unsigned degree, size_t n) {
    unsigned place = degree;
    while (place > 0 && factors[place - 1] == n - 1) {
        place--;
    }
    if (place == 0) {
        return false;
    }
    size_t raised = factors[place - 1] + 1;
    for (unsigned p = place - 1; p < degree; p++) {
        factors[p] = raised;
    }
    return true;
}

bool iadp_basis_add_degree(iadp_basis *basis, size_t n, unsigned degree) {
    size_t factors[IADP_MAX_DEGREE] = {0};
    size_t count = basis->count;
    do {
        if (count == IADP_MAX_TERMS || degree > IADP_MAX_DEGREE) {
            return false;
        }
        uint8_t *exponents = basis->exponents[count++];
        memset(exponents, 0, IADP_MAX_STATES);
        for (unsigned p = 0; p < degree; p++) {
            exponents[factors[p]]++;
        }
    } while (next_factors(factors, degree, n));
    basis->count = count;
    return true;
}

void iadp_basis_quadratic(iadp_basis *basis, size_t n) {
    basis->count = 0;
    iadp_basis_add_degree(basis, n, 2);
}

static bool check_term(const iadp_basis *basis, size_t n, size_t term, iadp_error *error) {
    unsigned degree = 0;
    for (size_t i = 0; i < n; i++) {
        degree += basis->exponents[term][i];
    }
    if (degree == 0) {
        return iadp_fail_field(error, "basis",
                               "term %zu is a constant, which has no gradient to learn from; "
                               "leave it out",
                               term + 1);
    }
    if (degree > IADP_MAX_DEGREE) {
        return iadp_fail_field(error, "basis", "term %zu has degree %u; the highest allowed is %d",
                               term + 1, degree, IADP_MAX_DEGREE);
    }
    for (size_t earlier = 0; earlier < term; earlier++) {
        if (memcmp(basis->exponents[earlier], basis->exponents[term], n) == 0) {
            return iadp_fail_field(error, "basis", "term %zu repeats term %zu; list each once",
                                   term + 1, earlier + 1);
        }
    }
    return true;
}

bool iadp_basis_check(const iadp_basis *basis, size_t n, iadp_error *error) {
    if (basis->count == 0 || basis->count > IADP_MAX_TERMS) {
        return iadp_fail_field(error, "basis", "must have from 1 to %d terms, not %zu",
                               IADP_MAX_TERMS, basis->count);
    }
    for (size_t term = 0; term < basis->count; term++) {
        if (!check_term(basis, n, term, error)) {
            return false;
        }
    }
    return true;
}

void iadp_basis_term_name(const iadp_basis *basis, size_t term, char *name, size_t capacity) {
    char text[IADP_MAX_STATES * sizeof "*x16^255"] = "1";
    int length = 0;
    for (size_t i = 0; i < IADP_MAX_STATES; i++) {
        unsigned exponent = basis->exponents[term][i];
        if (exponent > 0) {
            length += snprintf(text + length, sizeof text - length, "%sx%zu", length > 0 ? "*" : "",
                               i + 1);
        }
        if (exponent > 1) {
            length += snprintf(text + length, sizeof text - length, "^%u", exponent);
        }
    }
    snprintf(name, capacity, "%s", text);
}

void iadp_monomials_init(iadp_monomials *terms, const iadp_basis *basis, size_t n) {
    terms->n = n;
    terms->count = basis->count;
    for (size_t k = 0; k < basis->count; k++) {
        uint8_t degree = 0;
        for (size_t i = 0; i < n; i++) {
            memset(&terms->factors[k][degree], (int)i, basis->exponents[k][i]);
            degree += basis->exponents[k][i];
        }
        terms->degree[k] = degree;
    }
}

void iadp_monomials_values(const iadp_monomials *terms, const double *x, double *values) {
    for (size_t k = 0; k < terms->count; k++) {
        double value = 1;
        for (size_t p = 0; p < terms->degree[k]; p++) {
            value *= x[terms->factors[k][p]];
        }
        values[k] = value;
    }
}

void iadp_monomials_rates(const iadp_monomials *terms, const double *x, const double *dx,
                          double *rates) {
    for (size_t k = 0; k < terms->count; k++) {
        const uint8_t *factors = terms->factors[k];
        double value = x[factors[0]];
        double rate = dx[factors[0]];
        for (size_t p = 1; p < terms->degree[k]; p++) {
            rate = rate * x[factors[p]] + value * dx[factors[p]];
            value *= x[factors[p]];
        }
        rates[k] = rate;
    }
}

/* The product rule: each factor's share is the product of those before it and those after it. */
static void add_term_gradient(const uint8_t *factors, size_t degree, double weight, const double *x,
                              double *gradient) {
    double before[IADP_MAX_DEGREE];
    for (size_t p = 0; p < degree; p++) {
        before[p] = weight;
        weight *= x[factors[p]];
    }
    double after = 1;
    for (size_t p = degree; p-- > 0;) {
        gradient[factors[p]] += before[p] * after;
        after *= x[factors[p]];
    }
}

void iadp_monomials_gradient(const iadp_monomials *terms, const double *weights, const double *x,
                             double *gradient) {
    memset(gradient, 0, terms->n * sizeof *gradient);
    for (size_t k = 0; k < terms->count; k++) {
        const uint8_t *f = terms->factors[k];
        double w = weights[k];
        /* Nearly all terms are of these two degrees, which are twice as fast written out. */
        if (terms->degree[k] == 2) {
            gradient[f[1]] += w * x[f[0]];
            gradient[f[0]] += w * x[f[1]];
        } else if (terms->degree[k] == 3) {
            gradient[f[2]] += w * x[f[0]] * x[f[1]];
            gradient[f[1]] += w * x[f[0]] * x[f[2]];
            gradient[f[0]] += w * (x[f[2]] * x[f[1]]);
        } else {
            add_term_gradient(f, terms->degree[k], w, x, gradient);
        }
    }
}
