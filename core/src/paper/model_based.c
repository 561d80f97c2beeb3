/* The paper's two baselines, which know dx/dt = f(x) + g(x) u + k(x) d. Each adds a second,
 * imagined input, which enters the critic's update and never the plant. */
#include "numbers.h"
#include "paper/critic.h"

/* A column of g that is this much shorter once projected lies in the span of the others. */
static const double DEPENDENT = 1e-10;

/* Without the terms there is no policy, which the caller hears of from learn. */
static void model_based_act(iadp_controller *controller, const iadp_sample *sample, double *u) {
    const iadp_plant *plant = &controller->config->plant;
    if (sample->has_terms) {
        iadp_critic_act((iadp_critic *)controller, sample->terms.g, sample->x, u);
    } else {
        iadp_pack(u, plant->u_safe, plant->m);
    }
}

/* Learns as if a further input v entered along `direction`, at a running cost of
 * price v^2 + state_price |e|^2. Its best value, or its worst if the price is negative, is
 * v = -direction' grad V / (2 price). */
static bool learn_with_second_input(iadp_controller *controller, const iadp_sample *sample,
                                    const double *direction, double price, double state_price) {
    iadp_critic *critic = (iadp_critic *)controller;
    const iadp_plant *plant = &controller->config->plant;
    size_t n = plant->n;
    double e[IADP_MAX_STATES];
    double gradient[IADP_MAX_STATES];
    iadp_state_difference(plant, sample->x, controller->setpoint, e);
    iadp_monomials_gradient(&critic->terms, critic->weights, e, gradient);
    double v = -iadp_dot(n, direction, gradient) / (2 * price);
    double motion[IADP_MAX_STATES];
    for (size_t i = 0; i < n; i++) {
        motion[i] = sample->terms.f[i] + direction[i] * v +
                    iadp_dot(plant->m, &sample->terms.g[i * plant->m], critic->command);
    }
    return iadp_critic_learn(critic, e, motion, price * v * v + state_price * iadp_dot(n, e, e));
}

/* A zero-sum game against the worst disturbance. */
static bool zsadp_learn(iadp_controller *controller, const iadp_sample *sample) {
    double gamma = controller->config->paper.attenuation;
    return sample->has_terms &&
           learn_with_second_input(controller, sample, sample->terms.k, -gamma * gamma, 0);
}

static void remove_components(size_t n, size_t count, double (*units)[IADP_MAX_STATES],
                              double *vector) {
    for (size_t j = 0; j < count; j++) {
        iadp_add_scaled(n, -iadp_dot(n, units[j], vector), units[j], vector);
    }
}

/* h = (I - g g^+) k: the part of the disturbance that no input can cancel. */
static void unmatched_part(const iadp_plant *plant, const iadp_model_terms *terms, double *h) {
    size_t n = plant->n;
    double units[IADP_MAX_INPUTS][IADP_MAX_STATES];
    size_t count = 0;
    for (size_t j = 0; j < plant->m; j++) {
        double *column = units[count];
        for (size_t i = 0; i < n; i++) {
            column[i] = terms->g[i * plant->m + j];
        }
        double whole = sqrt(iadp_dot(n, column, column));
        remove_components(n, count, units, column);
        double length = sqrt(iadp_dot(n, column, column));
        if (length > DEPENDENT * whole) {
            for (size_t i = 0; i < n; i++) {
                column[i] /= length;
            }
            count++;
        }
    }
    iadp_pack(h, terms->k, n);
    remove_components(n, count, units, h);
}

/* An auxiliary optimal control problem, whose cost covers the disturbance's bounds. */
static bool tadp_learn(iadp_controller *controller, const iadp_sample *sample) {
    const iadp_paper_settings *settings = &controller->config->paper;
    if (!sample->has_terms) {
        return false;
    }
    double h[IADP_MAX_STATES];
    unmatched_part(&controller->config->plant, &sample->terms, h);
    double bounds = settings->l_bound * settings->l_bound + settings->d_bound * settings->d_bound;
    return learn_with_second_input(controller, sample, h, settings->rho, bounds);
}

static const struct iadp_controller_ops ZSADP_OPS = {
    IADP_CRITIC_OPS,
    .tag = IADP_KNOWLEDGE_ZSADP,
    .act = model_based_act,
    .learn = zsadp_learn,
};

static const struct iadp_controller_ops TADP_OPS = {
    IADP_CRITIC_OPS,
    .tag = IADP_KNOWLEDGE_TADP,
    .act = model_based_act,
    .learn = tadp_learn,
};

const iadp_controller_type iadp_zsadp_type = {
    .name = "zsadp",
    .help = "The paper's zero-sum game baseline. It needs the plant's model.",
    .params = iadp_zsadp_params,
    .learns = true,
    .model_based = true,
    .needs_terms = true,
    .ops = &ZSADP_OPS,
};

const iadp_controller_type iadp_tadp_type = {
    .name = "tadp",
    .help = "The paper's transformed optimal control baseline. It needs the plant's model.",
    .params = iadp_tadp_params,
    .learns = true,
    .model_based = true,
    .needs_terms = true,
    .ops = &TADP_OPS,
};
