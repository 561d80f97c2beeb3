#include "law.h"

#include "numbers.h"
#include "trim.h"

static void monomials_of(iadp_monomials *terms, iadp_basis *scratch, size_t n, unsigned lowest,
                         unsigned highest) {
    scratch->count = 0;
    for (unsigned degree = lowest; n <= PLUS_MAX_CURVED_STATES && degree <= highest; degree++) {
        iadp_basis_add_degree(scratch, n, degree);
    }
    iadp_monomials_init(terms, scratch, n);
}

void iadp_plus_terms_init(plus_terms *terms, size_t n) {
    monomials_of(&terms->features, &terms->basis, n, 1, 2);
    monomials_of(&terms->drift, &terms->basis, n, 1, 3);
    monomials_of(&terms->higher, &terms->basis, n, 3, 4);
    iadp_basis_quadratic(&terms->basis, n);
    for (unsigned degree = 3; terms->higher.count > 0 && degree <= 4; degree++) {
        iadp_basis_add_degree(&terms->basis, n, degree);
    }
}

void iadp_plus_within_reach(const plus_curvature *curvature, size_t n, const double *e, double *z) {
    for (size_t i = 0; i < n; i++) {
        z[i] = iadp_clamp(e[i], -curvature->reach_below[i], curvature->reach[i]);
    }
}

void iadp_plus_law_refresh(plus_law *law, const iadp_config *config) {
    size_t n = config->plant.n;
    size_t m = config->plant.m;
    for (size_t j = 0; n <= PLUS_MAX_CURVED_STATES && j < m; j++) {
        double *row = &law->remainder[j * n];
        iadp_pack(row, &law->K[j * n], n);
        for (size_t i = 0; i < n; i++) {
            iadp_add_scaled(n, -law->curvature.g_bar[i * m + j] / config->objective.R[j],
                            &law->P[i * n], row);
        }
    }
}

void iadp_plus_law_policy(const plus_law *law, const plus_terms *terms, const iadp_config *config,
                          iadp_policy *policy) {
    policy->P = law->P;
    policy->gain = law->K;
    for (size_t j = 0; j < config->plant.m; j++) {
        double low = iadp_plus_input_low(config, j);
        double high = iadp_plus_input_high(config, j);
        policy->trim[j] = iadp_clamp(law->trim[j], low, high);
        policy->above[j] = high - policy->trim[j];
        policy->below[j] = policy->trim[j] - low;
    }
    const plus_curvature *curvature = &law->curvature;
    if (curvature->used) {
        policy->gain = law->remainder;
        policy->reach = curvature->reach;
        policy->reach_below = curvature->reach_below;
        policy->critic = &terms->higher;
        policy->weights = curvature->weights;
        policy->g_bar = curvature->g_bar;
        policy->R = config->objective.R;
        policy->features = &terms->features;
        policy->g_slopes = curvature->g_slopes;
    }
}

void iadp_plus_law_weights(const plus_law *law, const plus_terms *terms, size_t n,
                           double *weights) {
    for (size_t i = 0; i < n; i++) {
        for (size_t k = i; k < n; k++) {
            *weights++ = (i == k ? 1 : 2) * law->P[i * n + k];
        }
    }
    for (size_t k = 0; k < terms->higher.count; k++) {
        weights[k] = law->curvature.used ? law->curvature.weights[k] : 0;
    }
}

double iadp_plus_law_residual(const plus_law *law, const plus_terms *terms,
                              const iadp_config *config, const double *e, const double *rate,
                              const double *u) {
    const iadp_objective *objective = &config->objective;
    size_t n = config->plant.n;
    double residual = iadp_quadratic_form(n, objective->Q, e);
    for (size_t i = 0; i < n; i++) {
        residual += 2 * rate[i] * iadp_dot(n, &law->P[i * n], e);
    }
    for (size_t j = 0; j < config->plant.m; j++) {
        residual += objective->R[j] * iadp_input_penalty(u[j] - law->trim[j], objective->beta[j]);
    }
    if (law->curvature.used) {
        double z[PLUS_MAX_CURVED_STATES];
        double gradient[PLUS_MAX_CURVED_STATES];
        iadp_plus_within_reach(&law->curvature, n, e, z);
        iadp_monomials_gradient(&terms->higher, law->curvature.weights, z, gradient);
        residual += iadp_dot(n, gradient, rate);
    }
    return residual;
}
