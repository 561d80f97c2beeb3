#include "iadp/objective.h"

#include "numbers.h"

static const double LN_2 = 0.693147180559945309417;

/* Below this |u| / beta the closed form loses digits, and eight terms of its series lose none. */
static const double SERIES_REACH = 0.125;

/* W / u^2: the sum over k from 1 of s^(k - 1) / (k (2k - 1)), with s = (u / beta)^2. */
static double penalty_series(double s) {
    double tail = 1.0 / 45 + s * (1.0 / 66 + s * (1.0 / 91 + s * (1.0 / 120)));
    return 1 + s * (1.0 / 6 + s * (1.0 / 15 + s * (1.0 / 28 + s * tail)));
}

double iadp_input_penalty(double u, double beta) {
    double r = fabs(u) / beta;
    if (r < SERIES_REACH) {
        return u * u * penalty_series(r * r);
    }
    if (r >= 1) {
        return 2 * LN_2 * u * u;
    }
    return beta * beta * ((1 + r) * log1p(r) + (1 - r) * log1p(-r));
}

double iadp_input_cost(const iadp_objective *objective, size_t m, const double *u) {
    double cost = 0;
    for (size_t j = 0; j < m; j++) {
        cost += objective->R[j] * iadp_input_penalty(u[j], objective->beta[j]);
    }
    return cost;
}

/* The input is constant over an interval, so its integrals are exact; the state's are trapezoids.
 */
void iadp_metrics_add(iadp_metrics *metrics, const iadp_objective *objective,
                      const iadp_plant *plant, double t, const double *x, const double *u) {
    double e[IADP_MAX_STATES];
    iadp_state_difference(plant, x, objective->setpoint, e);
    double deviation = iadp_dot(plant->n, e, e);
    double state_cost = iadp_quadratic_form(plant->n, objective->Q, e);
    if (metrics->started) {
        double dt = t - metrics->last_t;
        metrics->control_energy += dt * iadp_dot(plant->m, u, u);
        metrics->state_deviation += dt * (deviation + metrics->last_deviation) / 2;
        metrics->cost += dt * ((state_cost + metrics->last_state_cost) / 2 +
                               iadp_input_cost(objective, plant->m, u));
        metrics->steps++;
    }
    metrics->started = true;
    metrics->last_t = t;
    metrics->last_deviation = deviation;
    metrics->last_state_cost = state_cost;
}
