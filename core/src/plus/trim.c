#include "trim.h"

#include "matrix.h"
#include "numbers.h"

/* Weights beside that of the state's error: of leaving the anchor, and of passing a limit. */
static const double ANCHOR_WEIGHT = 1e-8, LIMIT_WEIGHT = 1e6;

/* The state and the input at rest, each as m columns for the trim and one more for the load. */
typedef struct {
    size_t n, m;
    double state[IADP_MAX_STATES * (IADP_MAX_INPUTS + 1)];
    double input[IADP_MAX_INPUTS * (IADP_MAX_INPUTS + 1)];
} rest;

/* The products of the same columns, to be minimised over the trim. */
typedef double quadratic[(IADP_MAX_INPUTS + 1) * (IADP_MAX_INPUTS + 1)];

double iadp_plus_input_low(const iadp_config *config, size_t j) {
    return iadp_clamp(-config->objective.beta[j], config->plant.u_min[j], config->plant.u_max[j]);
}

double iadp_plus_input_high(const iadp_config *config, size_t j) {
    return iadp_clamp(config->objective.beta[j], config->plant.u_min[j], config->plant.u_max[j]);
}

double iadp_plus_input_range(const iadp_config *config, size_t j) {
    return fmin(config->objective.beta[j], (config->plant.u_max[j] - config->plant.u_min[j]) / 2);
}

static bool find_rest(const plus_model *model, const double *K, double patience, rest *at) {
    size_t n = at->n;
    size_t m = at->m;
    double closed[PLUS_SQUARE];
    iadp_matrix_multiply(n, m, n, model->B, K, closed);
    iadp_add_scaled(n * n, -1, model->A, closed);
    for (size_t i = 0; i < n; i++) {
        closed[i * n + i] += 1 / patience;
        *iadp_pack(&at->state[i * (m + 1)], &model->B[i * m], m) = model->load[i];
    }
    if (!isfinite(iadp_matrix_solve(n, n, m + 1, closed, at->state))) {
        return false;
    }
    iadp_matrix_multiply(m, n, m + 1, K, at->state, at->input);
    for (size_t k = 0; k < m * (m + 1); k++) {
        at->input[k] = (k % (m + 2) == 0) - at->input[k];
    }
    return true;
}

static void weigh_error(const rest *at, const double *Q, quadratic cost) {
    double weighted[IADP_MAX_STATES * (IADP_MAX_INPUTS + 1)];
    double transposed[IADP_MAX_STATES * (IADP_MAX_INPUTS + 1)];
    iadp_matrix_multiply(at->n, at->n, at->m + 1, Q, at->state, weighted);
    iadp_matrix_transpose(at->n, at->m + 1, at->state, transposed);
    iadp_matrix_multiply(at->m + 1, at->n, at->m + 1, transposed, weighted, cost);
}

/* Adds weight (input j at rest - target)^2. */
static void pull(const rest *at, size_t j, double target, double weight, quadratic cost) {
    size_t m = at->m;
    double row[IADP_MAX_INPUTS + 1];
    iadp_pack(row, &at->input[j * (m + 1)], m + 1);
    row[m] -= target;
    for (size_t k = 0; k < m; k++) {
        iadp_add_scaled(m + 1, weight * row[k], row, &cost[k * (m + 1)]);
    }
}

static bool minimise(size_t m, const quadratic cost, double *trim) {
    double curvature[IADP_MAX_INPUTS * IADP_MAX_INPUTS];
    for (size_t j = 0; j < m; j++) {
        iadp_pack(&curvature[j * m], &cost[j * (m + 1)], m);
        trim[j] = -cost[j * (m + 1) + m];
    }
    return isfinite(iadp_matrix_solve(m, m, 1, curvature, trim)) && iadp_all_finite(m, trim);
}

/* The free input that is furthest beyond its limits, in ranges, and that limit. */
typedef struct {
    size_t input;
    double excess, limit;
} violation;

static violation worst_violation(const iadp_config *config, const rest *at, const double *trim,
                                 const bool *held) {
    violation worst = {0};
    for (size_t j = 0; j < at->m; j++) {
        const double *row = &at->input[j * (at->m + 1)];
        double u = iadp_dot(at->m, row, trim) + row[at->m];
        double limit =
            iadp_clamp(u, iadp_plus_input_low(config, j), iadp_plus_input_high(config, j));
        double excess = fabs(u - limit) / iadp_plus_input_range(config, j);
        if (!held[j] && excess > worst.excess) {
            worst = (violation){j, excess, limit};
        }
    }
    return worst;
}

/* For each input, the weight at which its range costs as much as all ranges do through the states.
 */
static void even_weights(const iadp_config *config, size_t m, const quadratic cost,
                         double *weights) {
    double total = 0;
    for (size_t j = 0; j < m; j++) {
        total += cost[j * (m + 2)] * pow(iadp_plus_input_range(config, j), 2);
    }
    for (size_t j = 0; j < m; j++) {
        weights[j] = total / pow(iadp_plus_input_range(config, j), 2);
    }
}

double iadp_plus_trim(const iadp_config *config, const plus_model *model, const double *K,
                      const double *anchor, double patience, double *trim) {
    size_t m = config->plant.m;
    rest at = {.n = config->plant.n, .m = m};
    if (!find_rest(model, K, patience, &at)) {
        return NAN;
    }
    quadratic cost;
    double weights[IADP_MAX_INPUTS] = {0};
    weigh_error(&at, config->objective.Q, cost);
    even_weights(config, m, cost, weights);
    for (size_t j = 0; j < m; j++) {
        pull(&at, j, anchor[j], ANCHOR_WEIGHT * weights[j], cost);
    }
    bool held[IADP_MAX_INPUTS] = {0};
    double limit[IADP_MAX_INPUTS] = {0};
    double excess = 0;
    while (minimise(m, cost, trim)) {
        violation worst = worst_violation(config, &at, trim, held);
        if (worst.excess == 0) {
            /* The policy's tanh never quite reaches a limit unless the trim is on it. */
            for (size_t j = 0; j < m; j++) {
                trim[j] = held[j] ? limit[j] : trim[j];
            }
            return excess;
        }
        excess = fmax(excess, worst.excess);
        held[worst.input] = true;
        limit[worst.input] = worst.limit;
        pull(&at, worst.input, worst.limit, LIMIT_WEIGHT * weights[worst.input], cost);
    }
    return NAN;
}
