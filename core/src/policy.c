#include "policy.h"

#include "numbers.h"

#include <string.h>

/* The error, and the same held within the polynomials' reach. */
typedef struct {
    double e[IADP_MAX_STATES], z[IADP_MAX_STATES];
} deviation;

static void deviation_at(const iadp_policy *policy, const double *x, deviation *d) {
    iadp_state_difference(policy->plant, x, policy->setpoint, d->e);
    memcpy(d->z, d->e, sizeof d->z);
    for (size_t i = 0; policy->reach != NULL && i < policy->plant->n; i++) {
        const double *below = policy->reach_below != NULL ? policy->reach_below : policy->reach;
        d->z[i] = iadp_clamp(d->e[i], -below[i], policy->reach[i]);
    }
}

static void value_gradient(const iadp_policy *policy, const deviation *d, double *gradient) {
    size_t n = policy->plant->n;
    if (policy->critic != NULL) {
        iadp_monomials_gradient(policy->critic, policy->weights, d->z, gradient);
    } else {
        memset(gradient, 0, n * sizeof *gradient);
    }
    for (size_t i = 0; policy->P != NULL && i < n; i++) {
        gradient[i] += 2 * iadp_dot(n, &policy->P[i * n], d->e);
    }
}

/* g(x): g_bar itself where it does not depend on the state, and otherwise `scratch`. */
static const double *input_matrix(const iadp_policy *policy, const deviation *d, double *scratch) {
    if (policy->features == NULL) {
        return policy->g_bar;
    }
    size_t size = policy->plant->n * policy->plant->m;
    double features[IADP_MAX_TERMS];
    iadp_monomials_values(policy->features, d->z, features);
    memcpy(scratch, policy->g_bar, size * sizeof *scratch);
    for (size_t f = 0; f < policy->features->count; f++) {
        iadp_add_scaled(size, features[f], &policy->g_slopes[f * size], scratch);
    }
    return scratch;
}

/* s, the input that is wanted before saturation. */
static void demand(const iadp_policy *policy, const deviation *d, double *s) {
    size_t n = policy->plant->n;
    size_t m = policy->plant->m;
    double gradient[IADP_MAX_STATES];
    double scratch[IADP_MAX_STATES * IADP_MAX_INPUTS];
    const double *g = NULL;
    if (policy->g_bar != NULL) {
        value_gradient(policy, d, gradient);
        g = input_matrix(policy, d, scratch);
    }
    for (size_t j = 0; j < m; j++) {
        s[j] = policy->gain != NULL ? -iadp_dot(n, &policy->gain[j * n], d->e) : 0;
        if (g != NULL) {
            double slope = 0;
            for (size_t i = 0; i < n; i++) {
                slope += g[i * m + j] * gradient[i];
            }
            s[j] -= slope / (2 * policy->R[j]);
        }
    }
}

bool iadp_policy_command(const iadp_policy *policy, const double *x, double *u) {
    const iadp_plant *plant = policy->plant;
    deviation d;
    deviation_at(policy, x, &d);
    demand(policy, &d, u);
    if (!iadp_all_finite(plant->m, u)) {
        memcpy(u, plant->u_safe, plant->m * sizeof *u);
        return false;
    }
    for (size_t j = 0; j < plant->m; j++) {
        double room = u[j] > 0 ? policy->above[j] : policy->below[j];
        double saturated = room > 0 ? room * tanh(u[j] / room) : 0;
        u[j] = iadp_clamp(policy->trim[j] + saturated, plant->u_min[j], plant->u_max[j]);
    }
    return true;
}

double iadp_policy_value(const iadp_policy *policy, const double *x) {
    deviation d;
    deviation_at(policy, x, &d);
    double value = policy->P != NULL ? iadp_quadratic_form(policy->plant->n, policy->P, d.e) : 0;
    if (policy->critic != NULL) {
        double terms[IADP_MAX_TERMS];
        iadp_monomials_values(policy->critic, d.z, terms);
        value += iadp_dot(policy->critic->count, policy->weights, terms);
    }
    return value;
}

/* Adds to the gain what an entry (row, column) of the Hessian of V contributes. */
static void add_curvature(const iadp_policy *policy, size_t row, size_t column, double curvature,
                          double *gain) {
    size_t m = policy->plant->m;
    for (size_t j = 0; j < m; j++) {
        gain[j * policy->plant->n + column] +=
            policy->g_bar[row * m + j] * curvature / (2 * policy->R[j]);
    }
}

void iadp_policy_gain(const iadp_policy *policy, double *gain) {
    size_t n = policy->plant->n;
    for (size_t i = 0; i < policy->plant->m * n; i++) {
        gain[i] = policy->gain != NULL ? policy->gain[i] : 0;
    }
    if (policy->g_bar == NULL) {
        return;
    }
    for (size_t i = 0; policy->P != NULL && i < n * n; i++) {
        add_curvature(policy, i / n, i % n, 2 * policy->P[i], gain);
    }
    for (size_t k = 0; policy->critic != NULL && k < policy->critic->count; k++) {
        const uint8_t *factors = policy->critic->factors[k];
        if (policy->critic->degree[k] == 2) {
            add_curvature(policy, factors[0], factors[1], policy->weights[k], gain);
            add_curvature(policy, factors[1], factors[0], policy->weights[k], gain);
        }
    }
}
