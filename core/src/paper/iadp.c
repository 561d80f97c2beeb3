/* Incremental adaptive dynamic programming, as published. In place of a model it has
 *
 *   dx/dt = dx_0/dt + g_bar du,  du = u - u_0,
 *
 * and it pays c_bar^2 |du|^2 for the error that this leaves. */
#include "numbers.h"
#include "paper/critic.h"

static void incremental_act(iadp_controller *controller, const iadp_sample *sample, double *u) {
    iadp_critic_act((iadp_critic *)controller, controller->config->paper.g_bar, sample->x, u);
}

static bool incremental_learn(iadp_controller *controller, const iadp_sample *sample) {
    iadp_critic *critic = (iadp_critic *)controller;
    const iadp_paper_settings *settings = &controller->config->paper;
    const iadp_plant *plant = &controller->config->plant;
    if (!iadp_derivative_update(&critic->derivative, settings, plant, sample)) {
        return !critic->overflowed;
    }
    size_t m = plant->m;
    double du[IADP_MAX_INPUTS];
    for (size_t j = 0; j < m; j++) {
        du[j] = critic->command[j] - critic->derivative.u[j];
    }
    double motion[IADP_MAX_STATES];
    for (size_t i = 0; i < plant->n; i++) {
        motion[i] = critic->derivative.dx[i] + iadp_dot(m, &settings->g_bar[i * m], du);
    }
    double e[IADP_MAX_STATES];
    iadp_state_difference(plant, sample->x, controller->setpoint, e);
    return iadp_critic_learn(critic, e, motion,
                             settings->c_bar * settings->c_bar * iadp_dot(m, du, du));
}

static void incremental_restart(iadp_controller *controller) {
    ((iadp_critic *)controller)->derivative = (iadp_derivative){0};
}

static void incremental_policy(const iadp_controller *controller, iadp_policy *policy) {
    *policy = ((const iadp_critic *)controller)->policy;
}

static const struct iadp_controller_ops OPS = {
    IADP_CRITIC_OPS,
    .tag = IADP_KNOWLEDGE_IADP,
    .act = incremental_act,
    .learn = incremental_learn,
    .restart = incremental_restart,
    .policy = incremental_policy,
};

const iadp_controller_type iadp_iadp_type = {
    .name = "iadp",
    .help = "The paper's incremental adaptive dynamic programming, exactly as published. It needs "
            "no model, only a rough input matrix.",
    .params = iadp_iadp_params,
    .learns = true,
    .ops = &OPS,
};
